import { FerulaError } from '../model/errors';
import {
  COLUMN_ROLES,
  DATE_ORDERS,
  DECIMAL_MARKS,
  NAMINGS,
  PRECISIONS,
  type ImportOptions,
} from '../model/import-report';
import { isPlainLabelName } from '../model/labels';
import { readZone } from './scan/zone';

const CHOICES = [
  ['precision', PRECISIONS],
  ['naming', NAMINGS],
  ['dateOrder', DATE_ORDERS],
  ['decimalMark', DECIMAL_MARKS],
] as const;

/** Options come from scripts too, which no compiler has checked. */
export function checkOptions(options: ImportOptions): void {
  const { db, zone, fileLabel, columns = {} } = options;
  if (db !== undefined && (typeof db !== 'string' || db.trim() === '')) {
    refuse('The database name is empty. Give a name, or leave it out.');
  }
  for (const [name, choices] of CHOICES) checkChoice(options[name], name, choices);
  if (zone !== undefined && (typeof zone !== 'string' || !readZone(zone))) {
    refuse(`"${zone}" is no zone. Give a name such as Europe/Berlin, or an offset such as +05:30.`);
  }
  if (fileLabel !== undefined && !isFreeLabelName(fileLabel)) {
    refuse(`"${fileLabel}" cannot be the label for files. Give a plain name, such as file.`);
  }
  checkSelection(options);
  if (typeof columns !== 'object' || columns === null || Array.isArray(columns)) {
    refuse('"columns" must map names to roles, as { "status": "label" } does.');
  }
  for (const role of Object.values(columns)) checkChoice(role, 'role for a column', COLUMN_ROLES);
}

function checkSelection({ start = -Infinity, end = Infinity, match = [] }: ImportOptions): void {
  if (typeof start !== 'number' || typeof end !== 'number' || !(start <= end)) {
    refuse('The time range to import must be in milliseconds, and must not end before it starts.');
  }
  if (!Array.isArray(match) || match.some((selector) => typeof selector !== 'string')) {
    refuse('"match" must be a list of selectors.');
  }
}

const isFreeLabelName = (name: unknown): boolean =>
  typeof name === 'string' && isPlainLabelName(name) && !name.startsWith('__');

function checkChoice(value: string | undefined, name: string, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  refuse(`"${value}" is no ${name}. Use one of ${choices.join(', ')}.`);
}

function refuse(message: string): never {
  throw new FerulaError('input', message);
}

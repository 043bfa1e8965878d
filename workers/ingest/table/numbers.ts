import type { DecimalMark } from '../../model/import-report';
import { parseValue } from '../../model/numbers';
import { isKnownUnit } from './units';

/** The last are what docker stats and nvidia-smi write. */
const MISSING =
  /^(?:|-+|[–—?]|n\/?a|null|nil|none|undefined|#n\/a|\\N|-- \/ --|\[(?:n\/a|not supported|unknown error|insufficient permissions)\])$/i;
const BOOLEANS = new Map(Object.entries({ true: 1, false: 0 }));

/** Fast path: no mark at all, so both readings agree. */
const INTEGER = /^-?\d{1,15}$/;
const POINTED = /^-?\d+(?:\.\d+)?$/;
const THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
const PAIR = /^(\d[^/]{1,20}?(?:\/s)?) ?\/ ?(\d.{1,20})$/;
/** A sign or a bracket, a currency, the digits, and a unit. */
const DRESSED =
  /^([-+(]?)(\p{Sc}?)\s?(-?)([\d.,](?:[\d.,'’\s]*\d)?\.?(?:[eE][-+]?\d+)?)(\s?(?:[%‰\p{Sc}]|°[CF]?)|(?:[KM]?\s)?[\p{L}/]{1,8})?(\)?)$/u;

const spelling = (mark: string, group: string): RegExp =>
  new RegExp(
    `^(\\d*|[1-9]\\d{0,2}(?:[${group}'’\\s]\\d{2,3})*[${group}'’\\s]\\d{3})(?:[${mark}](\\d*))?([eE].*)?$`,
  );
const SPELLINGS: Record<DecimalMark, RegExp> = {
  point: spelling('.', ','),
  comma: spelling(',', '.'),
};

/** A number in a cell: its value under each decimal mark that can read it, and its unit or ''. */
export interface CellNumber extends Partial<Record<DecimalMark, number>> {
  unit: string;
  /** Whether a unit of letters follows with no space, as in `512MiB`. */
  isGlued: boolean;
}

export const isMissing = (cell: string): boolean => MISSING.test(cell);
/** Other words for a missing number, such as `none`, are good values for a label. */
export const isNull = (cell: string): boolean => cell === 'null' || cell === 'NULL';
export const readBoolean = (cell: string): number | undefined => BOOLEANS.get(cell.toLowerCase());

/** Whether digits were lost in reading a whole number. */
export function isRounded(cell: string, value: number): boolean {
  return Math.abs(value) >= 2 ** 53 && /^-?\d{1,30}$/.test(cell) && BigInt(cell) !== BigInt(value);
}

/** With ASCII digits and signs, and an accountant's trailing minus in front. */
function plainly(cell: string): string {
  return cell
    .normalize('NFKC')
    .replace('−', '-')
    .replace(/^(.*\d)-$/, '-$1');
}

const bare = (value: number): CellNumber => ({
  point: value,
  comma: value,
  unit: '',
  isGlued: false,
});

/** As `readCellNumber`, with a fast path for numbers as programs write them. */
export function readMarkedNumber(cell: string, mark: DecimalMark): CellNumber | undefined {
  const isPlain = mark === 'point' && cell.length < 40 && POINTED.test(cell);
  return isPlain
    ? { point: Number(cell), comma: undefined, unit: '', isGlued: false }
    : readCellNumber(cell);
}

/** Reads a number as spreadsheets show it, such as `1.234,5`, `(12)`, `$3` or `45 %`. */
export function readCellNumber(cell: string): CellNumber | undefined {
  if (INTEGER.test(cell)) return bare(Number(cell));
  if (cell.length < 40 && cell.includes('.') && POINTED.test(cell)) {
    const comma = THOUSANDS.test(cell) ? Number(cell.replace('.', '')) : undefined;
    return { point: Number(cell), comma, unit: '', isGlued: false };
  }
  const match = cell.length > 400 ? null : DRESSED.exec(plainly(cell));
  if (!match) {
    const value = readBoolean(cell) ?? parseValue(cell);
    return value === undefined ? undefined : bare(value);
  }
  const [, sign, currency, lateSign, digits, unit = '', bracket] = match;
  if ((sign === '(') !== (bracket === ')') || (sign && lateSign)) return undefined;
  const isGlued = isKnownUnit(unit);
  // Any other word right after digits makes a name, such as `2xlarge` or `5G`.
  const isShortened = currency ? /^[KM]$/.test(unit) : /^[KM]\s\p{L}+\/[sm]$/u.test(unit);
  if (/^[\p{L}/]/u.test(unit) && !isGlued && !isShortened) return undefined;
  const isNegative = sign === '-' || sign === '(' || lateSign === '-';
  const [point, comma] = [SPELLINGS.point, SPELLINGS.comma].map((pattern) => {
    const [, whole = '', fraction = '', exponent = ''] = pattern.exec(digits) ?? [];
    const size = parseValue(`${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
    return size !== undefined && isNegative ? -size : size;
  });
  return (point ?? comma) === undefined
    ? undefined
    : { point, comma, unit: currency + unit.trim(), isGlued };
}

/** Reads two amounts with their units, such as `64MiB / 2GiB`. */
export function readPair(cell: string): CellNumber[] | undefined {
  const halves = PAIR.exec(cell)?.slice(1).map(readCellNumber);
  return halves?.every((half): half is CellNumber => Boolean(half?.unit)) ? halves : undefined;
}

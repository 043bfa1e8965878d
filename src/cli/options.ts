import { parseDurationParameter, parseTimeParameter } from '../../workers/api/time-parameters';
import {
  COLUMN_ROLES,
  DATE_ORDERS,
  DECIMAL_MARKS,
  NAMINGS,
  PRECISIONS,
  type ColumnRole,
  type ImportOptions,
} from '../../workers/model/import-report';
import { usageError } from './arguments';
import type { Options, Values } from './command';

/** For every command that reads files. */
export const IMPORT_OPTIONS = {
  db: { value: 'NAME', help: 'The database to use (default: the only one with data).' },
  precision: { value: 'UNIT', help: 'Timestamps are in ns, us, ms, s, m or h (default: by size).' },
  naming: { value: 'MODE', help: 'auto, or plain to name every metric measurement_field.' },
  'date-order': { value: 'ORDER', help: 'A table spells its dates as dmy, mdy or ymd.' },
  'decimal-mark': { value: 'MARK', help: 'A table spells its numbers with a point or a comma.' },
  column: {
    value: 'NAME=ROLE',
    multiple: true,
    help: "A table's column is the time, a label or a metric, or one to ignore.",
  },
  zone: {
    value: 'ZONE',
    help: 'Times without a zone are in this one, such as Asia/Tokyo or -05:00.',
  },
  'file-label': { value: 'NAME', help: 'Give every series this label, with the name of its file.' },
  'import-start': { value: 'T', help: "Take a data folder's samples from this time on." },
  'import-end': { value: 'T', help: "Take a data folder's samples up to this time." },
  'import-match': {
    value: 'SELECTOR',
    multiple: true,
    help: 'Take only these series of a data folder.',
  },
} as const satisfies Options;

/** For every command that imports in its own process. */
export const LOAD_OPTIONS = {
  ...IMPORT_OPTIONS,
  report: { help: 'Print the whole import report, not only its warnings.' },
} as const satisfies Options;

/** For every command that evaluates. */
export const DIALECT_OPTION = {
  dialect: { value: 'VERSION', help: 'Evaluate as this Prometheus version does, such as 2.42.' },
} as const satisfies Options;

export const RANGE_OPTIONS = {
  start: { value: 'T', help: 'The first step of a range: Unix seconds or RFC 3339.' },
  end: { value: 'T', help: 'The end of the range.' },
  step: { value: 'D', help: 'The time between steps: seconds, or a duration such as 1m30s.' },
} as const satisfies Options;

export const VARIABLE_OPTION = {
  var: {
    value: 'NAME=VALUE',
    multiple: true,
    help: "Set a dashboard's variable. Repeat it for several values.",
  },
} as const satisfies Options;

export function readVariables(settings: readonly string[]): [name: string, values: string[]][] {
  const chosen = new Map<string, string[]>();
  for (const setting of settings) {
    const [, name, value] = /^\$?([^=]+)=([^]*)$/.exec(setting) ?? [];
    if (!name) throw usageError(`--var "${setting}" is not NAME=VALUE.`);
    chosen.set(name, [...(chosen.get(name) ?? []), value]);
  }
  return [...chosen];
}

export function readImportOptions(values: Values<typeof IMPORT_OPTIONS>): ImportOptions {
  const choose = <T extends string>(option: keyof typeof values, choices: readonly T[]) => {
    const choice = choices.find((choice) => choice === values[option]);
    if (choice !== undefined || values[option] === undefined) return choice;
    throw usageError(
      `--${option} cannot be "${values[option]}". Give one of ${choices.join(', ')}.`,
    );
  };
  if (values.db?.trim() === '') throw usageError('--db is empty. Give a name, or leave it out.');
  const [start, end] = (['import-start', 'import-end'] as const).map((option) =>
    values[option] === undefined ? undefined : readTime(option, values[option]),
  );
  return {
    db: values.db,
    precision: choose('precision', PRECISIONS),
    naming: choose('naming', NAMINGS),
    dateOrder: choose('date-order', DATE_ORDERS),
    decimalMark: choose('decimal-mark', DECIMAL_MARKS),
    columns: values.column && Object.fromEntries(values.column.map(readColumn)),
    zone: values.zone,
    fileLabel: values['file-label'],
    start,
    end,
    match: values['import-match'],
  };
}

/** A column's name may hold `=` itself, as `up{job="a"}` does. */
function readColumn(text: string): [name: string, role: ColumnRole] {
  const [, name, word] = /^(.+)=(\w+)$/s.exec(text) ?? [];
  const role = word === 'ignored' ? 'ignore' : COLUMN_ROLES.find((role) => role === word);
  if (role) return [name, role];
  throw usageError(
    `--column cannot be "${text}". Give NAME=ROLE, with one of ${COLUMN_ROLES.join(', ')}.`,
  );
}

export function readTime(option: string, text: string): number {
  const time = parseTimeParameter(text);
  if (time !== undefined) return time;
  throw usageError(
    `--${option} "${text}" is not a time. Give Unix seconds, or RFC 3339 such as 2024-03-01T12:00:00Z.`,
  );
}

export function readDuration(option: string, text: string): number {
  const duration = parseDurationParameter(text);
  if (duration !== undefined && duration > 0) return duration;
  throw usageError(
    `--${option} "${text}" is not a duration of 1ms or more. Give seconds, or a duration such as 1m30s.`,
  );
}

/** In milliseconds. All three options must be there. */
export function readRange({ start, end, step }: Values<typeof RANGE_OPTIONS>) {
  if (start === undefined || end === undefined || step === undefined) {
    throw usageError('A range needs all of --start, --end and --step.');
  }
  const range = {
    start: readTime('start', start),
    end: readTime('end', end),
    step: readDuration('step', step),
  };
  if (range.end < range.start) throw usageError('--end is before --start. Swap them.');
  return range;
}

export function readPort(text: string | undefined, fallback: number): number {
  if (text === undefined) return fallback;
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw usageError(`--port "${text}" is not a port. Give 1 to 65535, or 0 for any free one.`);
}

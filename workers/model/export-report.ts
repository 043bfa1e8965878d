import { plural } from './counts';

export type ExportFormat = 'line-protocol' | 'openmetrics';

/** A whole database, or one measurement of it, or the series that a selector picks. */
export interface ExportRequest {
  db: string;
  measurement?: string;
  selector?: string;
  format: ExportFormat;
}

/** What a format cannot carry. */
export type OmissionKind =
  | 'histogram'
  | 'staleness'
  | 'start-time'
  | 'sub-millisecond'
  | 'text'
  | 'key-field'
  | 'unwritable';

export interface ExportReport {
  lines: number;
  values: number;
  bytes: number;
  /** How many of each kind were left out. */
  omitted: Partial<Record<OmissionKind, number>>;
}

const OMISSIONS: Record<OmissionKind, (count: number) => string> = {
  histogram: (n) => plural(n, 'native histogram'),
  staleness: (n) => plural(n, 'staleness marker'),
  'start-time': (n) => plural(n, 'start timestamp'),
  'sub-millisecond': (n) => `${plural(n, 'value')} followed by another in the same millisecond`,
  text: (n) => plural(n, 'text value'),
  'key-field': (n) =>
    `the declaration of ${plural(n, 'key field')} (create the measurement before importing, or rows that differ only there overwrite one another)`,
  unwritable: (n) => `${plural(n, 'value')} with a name, tag or time that it cannot spell`,
};

/** `Exported 24 values in 12 lines.`, then what the format could not carry. */
export function describeExport({ values, lines, omitted }: ExportReport): string {
  const kinds = Object.keys(OMISSIONS) as OmissionKind[];
  const lost = kinds.flatMap((kind) => (omitted[kind] ? [OMISSIONS[kind](omitted[kind])] : []));
  const rest = lost.length > 0 ? ` Left out what the format cannot carry: ${lost.join(', ')}.` : '';
  return `Exported ${plural(values, 'value')} in ${plural(lines, 'line')}.${rest}`;
}

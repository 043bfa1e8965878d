import type { ImportTotals, Overwrite } from './catalog';
import type { FieldType } from './rows';
import type { TableReport } from './table-report';
import type { TimeRange } from './time';

/** Something to read. A `File` is one. `stream` starts from the beginning on each call. */
export interface InputFile {
  name: string;
  /** In bytes; 0 when unknown. */
  size: number;
  stream(): ReadableStream<Uint8Array>;
  /** Where the file can be read at any offset. It is asked only for ranges within `size`. */
  slice?(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
  /** All of it, where that is in memory. A stream costs more than a small file takes to import. */
  held?: Uint8Array;
  /** Its end is missing, as in an archive that is cut off. */
  isCutShort?: boolean;
}

export const PRECISIONS = ['ns', 'us', 'ms', 's', 'm', 'h'] as const;
export type Precision = (typeof PRECISIONS)[number];

/** `auto` recognises the ways Prometheus data is written as rows; `plain` is `measurement_field`. */
export const NAMINGS = ['auto', 'plain'] as const;
export type Naming = (typeof NAMINGS)[number];

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const COLUMN_ROLES = ['time', 'label', 'metric', 'ignore'] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

export interface ImportOptions {
  /** For rows that name no database, and in place of the name in a file that names only one. */
  db?: string;
  /** The unit of numeric timestamps. Without it, the file or each timestamp's size gives it. */
  precision?: Precision;
  naming?: Naming;
  /** How a table spells dates such as 01/02/2024. */
  dateOrder?: DateOrder;
  /** How a table spells numbers such as 1,234. */
  decimalMark?: DecimalMark;
  /** What the columns of tables are, by name. The others are told from their cells. */
  columns?: Record<string, ColumnRole>;
  /** Of times that have none: a name such as `Europe/Berlin`, or an offset such as `+05:30`. */
  zone?: string;
  /** A label that every series gets, and that holds the name of its file. */
  fileLabel?: string;
  /** Of Prometheus's data folders, only the samples from `start` to `end` of series that fit a selector. */
  start?: number;
  end?: number;
  match?: string[];
  /** An earlier import, which is removed in the same commit. */
  replace?: string;
}

/**
 * An import that cannot go on without an answer fails with an `input` error whose `detail.code` is
 * one of these. Importing again with that option set answers it.
 */
export const IMPORT_QUESTIONS = {
  'ambiguous-date-order': 'dateOrder',
  'ambiguous-decimal-mark': 'decimalMark',
} as const satisfies Record<string, keyof ImportOptions>;

export type ImportFormat =
  | 'line-protocol'
  | 'prometheus-text'
  | 'openmetrics'
  | 'query-json'
  | 'json-lines'
  | 'json-records'
  | 'influxql-json'
  | 'telegraf-json'
  | 'grafana-json'
  | 'k6-json'
  | 'otlp-json'
  | 'annotated-csv'
  | 'csv'
  | 'promqltest'
  | 'prometheus-data'
  | 'archive';

export type TextEncoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'Windows-1252';

/** How many bad lines, and how many examples of anything else, a report lists. */
export const LISTED_LINES = 100;

export interface BadLine {
  /** Both count from 1. */
  line: number;
  column: number;
  /** The line, or the part of a long one around the fault. */
  text: string;
  cause: string;
}

/** Something that happened to some of a file's values, and that its owner should know. */
export type NoticeKind =
  | 'rounded' // integers above 2^53
  | 'untimed' // rows without a timestamp, which took the import's time
  | 'stray-time' // rows stamped far from any plausible time, such as Go's zero time
  | 'empty-value' // skipped
  | 'unreadable-value' // a cell that is not a number, in a column of numbers; skipped
  | 'unit' // numbers written with a unit, such as 12%, which was dropped
  | 'mixed-units' // cells of a column that has several units; skipped
  | 'serial-date' // times given as a spreadsheet's count of days
  | 'no-zone' // times without a zone, read as UTC
  | 'unclear-zone' // times in a zone such as CST, which names several; read as UTC
  | 'time-from-name' // rows without a timestamp, which took that in their file's name
  | 'http-header' // skipped
  | 'scaled' // numbers written with a unit, such as 2 GiB, which were brought to its base
  | 'no-header' // a table whose columns were named by position
  | 'unsupported-type' // points of a kind that is not read; skipped
  | 'repeated-field' // a field named twice in a row; the last value was kept
  | 'exemplar' // skipped
  | 'native-histogram' // in a form that does not hold all of it; skipped
  | 'unnamed' // series without a metric name, which took their file's
  | 'short-time' // a last timestamp with fewer digits than the one before
  | 'cut-short' // a file that stops before its end
  | 'non-data-line' // a title, or a shell's or a log's own line; skipped
  | 'recoded'; // lines that were not UTF-8 in a file that was, read as Windows-1252

export interface Notice {
  kind: NoticeKind;
  count: number;
  /** The first few lines where it happened. */
  lines: number[];
}

export interface FileReport {
  name: string;
  /** As read, before decompression. */
  bytes: number;
  /** Absent when the file was refused. */
  format?: ImportFormat;
  /** Absent for what is not text. */
  encoding?: TextEncoding;
  gzip: boolean;
  zstd?: boolean;
  rows: number;
  /** How many rows had a numeric timestamp in each unit. */
  precisions: Partial<Record<Precision, number>>;
  badLineCount: number;
  /** The first `LISTED_LINES` of them. */
  badLines: BadLine[];
  notices: Notice[];
  /** Of what is not text, and so has no lines: what was lost, and what else is worth knowing. */
  warnings?: string[];
  notes?: string[];
  /** Why nothing was read from this file. An import fails when that is so of all its files. */
  refusal?: string;
  /** For a table that was refused for want of a time, the columns that could be it. */
  timeChoices?: readonly string[];
}

/** Which convention gave a field its PromQL name. */
export type NamingRule =
  | 'measurement-field'
  | 'value-field'
  | 'name-tag'
  | 'telegraf-v2'
  | 'telegraf-v1'
  | 'as-written'
  | 'text';

export interface MetricMapping {
  database: string;
  measurement: string;
  field: string;
  type: FieldType;
  /** The selector that finds it, such as `lat_bucket{le="0.5"}`. Absent for a text field. */
  selector?: string;
  rule: NamingRule;
}

/** Fields that come to one metric. Where their tags agree too, their samples make one series. */
export interface NameCollision {
  database: string;
  selector: string;
  sources: { measurement: string; field: string }[];
}

/** Plain data that survives JSON. */
export interface ImportReport extends ImportTotals {
  id: string;
  name: string;
  /** What the import was asked for, without `replace`. */
  options: ImportOptions;
  /** The database that took most rows, and all that took any. */
  db: string;
  databases: string[];
  /** When the import began: the time of rows that have none. */
  time: number;
  milliseconds: number;
  bytes: number;
  span?: TimeRange;
  files: FileReport[];
  /** The files of a bundle that hold no metrics: how many, and the first hundred. */
  passedOver?: { count: number; names: string[] };
  /** The first hundred. Absent in the reports of the first release. */
  tables?: TableReport[];
  overwrites: (Overwrite & { file: string; byFile: string })[];
  /** Distinct PromQL metric names. */
  metricCount: number;
  /** The first thousand fields, of `mappingCount`. */
  mappings: MetricMapping[];
  mappingCount: number;
  collisions: NameCollision[];
}

/** What a write to the running import came to. Its good lines are stored even if some are bad. */
export type WriteReport = Pick<FileReport, 'rows' | 'badLineCount' | 'badLines' | 'notices'>;

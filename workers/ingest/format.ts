import type { MetricMetadata } from '../model/source';
import type { ImportFormat, ImportOptions } from '../model/import-report';
import type { Batcher } from './batcher';
import type { FileLog } from './file-log';
import type { TextSource } from './text/source';

/** The start of a file, from which its format is told. */
export interface Head {
  text: string;
  /** The lines that are whole, or the start of the first where none is. */
  lines: string[];
}

/** What a reader is given, and where it puts what it reads. */
export interface Reading {
  fileName: string;
  head: Head;
  options: ImportOptions;
  /** For rows that name no database. */
  database: string;
  /** For rows that have no time. */
  now: number;
  batcher: Batcher;
  log: FileLog;
  /** Added to the line of each row, so that the files of one import share no line number. */
  lineBase: number;
  /** By metric. The files of one import share it, as a folder of scrapes says the same in each. */
  metadata: Map<string, MetricMetadata>;
}

/** Reads a whole file, and says which format it turned out to be. */
export type FormatReader = (source: TextSource, reading: Reading) => Promise<ImportFormat>;

/** Gives a reader when the head is in its format. */
export type Format = (head: Head, options: ImportOptions) => FormatReader | undefined;

/** The share of the first lines, comments and blanks aside, that fit a pattern. */
export function shareOfLines(head: Head, pattern: Pick<RegExp, 'test'>, most = 200): number {
  const lines = head.lines.filter((line) => !/^\s*(#|$)/.test(line)).slice(0, most);
  const fitting = lines.filter((line) => pattern.test(line.slice(0, 4096)));
  return lines.length > 0 ? fitting.length / lines.length : 0;
}

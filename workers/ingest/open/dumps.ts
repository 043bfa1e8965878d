import { plural } from '../../model/counts';
import type { FileReport, InputFile } from '../../model/import-report';
import type { MetricMetadata } from '../../model/source';
import type { Labels } from '../../model/labels';
import type { DumpSurvey } from '../../model/opened-files';
import type { Samples } from '../../model/scan';
import type { TimeRange } from '../../model/time';

/** The part of a dump to take. */
export interface Selection {
  range: TimeRange;
  isWanted(labels: Labels): boolean;
  isAll: boolean;
}

/** What a binary reader is given, and where it puts what it reads. */
export interface BinaryReading {
  /** For data that names no database. */
  database: string;
  selection: Selection;
  /** Copies the samples. A series may come in several pieces. */
  add(database: string, labels: Labels, samples: Samples): Promise<void>;
  describe(database: string, metadata: MetricMetadata[]): void;
  /** Says how many of the dump's bytes are done. It is the time to give way and to be canceled. */
  yieldTurn(done: number): Promise<void>;
}

/** Data that is not text, and may be many files. It counts as one file in a report. */
export interface BinaryDump {
  name: string;
  size: number;
  /** Its own, where it does not go to the import's. */
  database?: string;
  /** Tells its size at little cost. */
  survey?(yieldTurn: () => Promise<void>): Promise<DumpSurvey>;
  read(
    reading: BinaryReading,
  ): Promise<Pick<FileReport, 'format' | 'refusal' | 'warnings' | 'notes'>>;
}

export interface TextDump {
  file: InputFile;
  /** It came among other things, so it is no fault if it holds no data. */
  inBundle?: boolean;
}

/** The data of one import. */
export interface Dumps {
  name: string;
  dumps: readonly (TextDump | BinaryDump)[];
  /** The names of the files in bundles that are plainly not data. */
  unrelated: readonly string[];
}

export function nameOf(names: readonly string[]): string {
  const first = names.at(0) ?? '';
  return names.length > 1 ? `${first} and ${plural(names.length - 1, 'more file')}` : first;
}

import type { ImportOptions, ImportReport } from './import-report';
import type { RestoreReport } from './restore-report';
import type { TimeRange } from './time';

export type DocumentKind = 'rules' | 'alertmanager' | 'dashboard';

/** A file that is not data, read whole, with plain line ends. */
export interface OpenedDocument {
  kind: DocumentKind;
  name: string;
  text: string;
}

/** What came of files of any kind. */
export interface OpenedFiles {
  restored?: RestoreReport;
  report?: ImportReport;
  documents: OpenedDocument[];
}

/** The size of a dump, told before it is read. Samples in a log are estimated, and `series` is the least. */
export interface DumpSurvey {
  span?: TimeRange;
  series: number;
  samples: number;
}

/** Whether its import takes long enough to ask if all of it is wanted. */
export const isVeryLarge = ({ samples }: DumpSurvey): boolean => samples > 100_000_000;

export const isNarrowed = ({ start, end, match }: ImportOptions): boolean =>
  (start ?? end ?? match) !== undefined;

/** Files that have been unpacked, and not yet imported. */
export interface SurveyedFiles {
  ticket: string;
  /** What their import will be called. */
  name: string;
  /** Of all their data folders together. Absent where they have none. */
  survey?: DumpSurvey;
  /** Whether each data folder goes to a database of its own, whichever is asked for. */
  hasOwnDatabases: boolean;
}

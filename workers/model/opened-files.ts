import type { ImportReport } from './import-report';
import type { RestoreReport } from './restore-report';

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

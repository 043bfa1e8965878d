import type { InputFile } from '../../model/import-report';
import type { Labels } from '../../model/labels';
import type { Samples } from '../../model/scan';
import type { Selection } from '../open/dumps';
import type { Seekable } from '../open/seekable';
import type { Findings } from './findings';

/** What the readers of blocks and of logs are given. */
export interface FolderReading extends Selection {
  findings: Findings;
  /** As much of the file as can be read. */
  open(file: InputFile): Promise<Seekable>;
  add(labels: Labels, samples: Samples): Promise<void>;
  /** Counts bytes as done. It is the time to give way and to be canceled. */
  advance(bytes: number): Promise<void>;
}

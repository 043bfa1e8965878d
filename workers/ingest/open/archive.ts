import type { InputFile } from '../../model/import-report';
import type { FileWindow } from './seekable';

/** What a walk through an archive comes upon. A file is named by its path within the archive. */
export type Found =
  | { file: InputFile; /** How many bytes it adds to the archive's own. */ growth?: number }
  | { link: string; target: string }
  | { warning: string }
  /** Anything else, such as a folder or a symbolic link. */
  | undefined;

/** Lists an archive in place, front to back, so that one that is cut off gives all that it holds. */
export type ArchiveReader = (archive: FileWindow) => AsyncGenerator<Found, void>;

export function cutOff(last: InputFile | undefined): Found {
  const where = last ? ` ${last.isCutShort ? 'in' : 'after'} ${last.name}` : '';
  return { warning: `It is cut off${where}, so whatever came later is missing.` };
}

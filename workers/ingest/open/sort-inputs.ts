import type { InputFile } from '../../model/import-report';
import type { OpenedDocument } from '../../model/opened-files';
import { isBackup } from '../../store/backup/backup-file';
import { readText } from '../text/read-text';
import { RECOGNIZED_WITHIN, recognizeDocument } from './documents';

export interface SortedInputs {
  backups: InputFile[];
  documents: OpenedDocument[];
  /** All else, also what cannot be read: the import says why. */
  dumps: InputFile[];
}

/** The one place that tells what a file is for. It reads only the start of all but documents. */
export async function sortInputs(files: readonly InputFile[]): Promise<SortedInputs> {
  const sorted: SortedInputs = { backups: [], documents: [], dumps: [] };
  for (const file of files) {
    if (await isBackup(file)) {
      sorted.backups.push(file);
      continue;
    }
    const start = await readText(file, { enough: RECOGNIZED_WITHIN }).catch(() => '');
    const found = recognizeDocument(start);
    if (found && file.size <= found.largest) {
      sorted.documents.push({ kind: found.kind, name: file.name, text: await readText(file) });
    } else sorted.dumps.push(file);
  }
  return sorted;
}

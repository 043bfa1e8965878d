import { plural } from './counts';

/** What restoring backups added to the store. */
export interface RestoreReport {
  files: string[];
  /** When the newest of the backups was made. */
  created: number;
  /** All that the backups hold, and the one of those with most rows. */
  databases: string[];
  db?: string;
  /** False when the store already had all that the backups hold. */
  changed: boolean;
  /** The rise in stored rows. It is negative where an increment repeats a deletion. */
  rows: number;
  /** Damaged blobs that were replaced with the backup's. */
  repaired: number;
}

/** The report in a sentence or two, for the page and the command line. */
export function describeRestore({ changed, rows, databases, repaired }: RestoreReport): string {
  if (!changed) return 'All that the backup holds is already stored.';
  const sentences = [
    rows > 0 && `Restored ${plural(rows, 'row')} to ${databases.join(', ')}.`,
    rows < 0 && `Restored the backup, which has ${plural(-rows, 'row')} fewer than its full one.`,
    repaired > 0 && `Repaired ${plural(repaired, 'damaged blob')}.`,
  ];
  return sentences.filter(Boolean).join(' ') || 'Restored the backup.';
}

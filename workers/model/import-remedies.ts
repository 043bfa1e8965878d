import { formatCount } from './counts';
import { LISTED_LINES, type ImportOptions, type ImportReport } from './import-report';

/** A way to import again, so that rows stay apart which ran together. */
export interface Remedy {
  reason: string;
  /** For a button. */
  action: string;
  /** To add to the import's own. */
  options: Pick<ImportOptions, 'columns' | 'fileLabel'>;
}

export const DEFAULT_FILE_LABEL = 'file';

export function remediesFor(report: ImportReport): Remedy[] {
  return [...byColumn(report), ...byFile(report)];
}

function byColumn({ tables = [], overwritten }: ImportReport): Remedy[] {
  const sets = new Map(tables.map(({ apart }) => [apart.join(), apart]));
  return [...sets.values()]
    .filter((names) => names.length > 0 && overwritten > 0)
    .map((names) => {
      const list = names.map((name) => JSON.stringify(name)).join(' and ');
      return {
        reason: `Rows overwrite one another. The ${names.length > 1 ? 'columns' : 'column'} ${list} would tell them apart.`,
        action: `Make ${list} ${names.length > 1 ? 'labels' : 'a label'}`,
        options: { columns: Object.fromEntries(names.map((name) => [name, 'label'])) },
      };
    });
}

function byFile({ files, tables = [], options, overwritten, overwrites }: ImportReport): Remedy[] {
  if (files.length < 2 || options.fileLabel) return [];
  const shared = tables.find(({ interleaves }) => interleaves);
  // Rows of two measurements, as those of two tables are, meet with no lines to show for it.
  const isBetweenFiles =
    overwrites.some(({ file, byFile }) => file !== byFile) ||
    (tables.length > 0 && overwrites.length < Math.min(overwritten, LISTED_LINES));
  if (!shared && !isBetweenFiles) return [];
  const cause = shared
    ? `${formatCount(shared.fileCount)} files have the same columns, and some put rows in the same series over the same time.`
    : 'Some files overwrite others.';
  return [
    {
      reason: `${cause} If each is of another host or run, a label with its name tells them apart.`,
      action: 'Label by file',
      options: { fileLabel: DEFAULT_FILE_LABEL },
    },
  ];
}

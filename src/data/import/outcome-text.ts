import type { FileReport, ImportReport } from '../../../workers/model/import-report';
import { fileWarnings, importWarnings } from '../../../workers/model/import-sentences';
import { describeRestore, type OpenedFiles } from '../../../workers/model/restore-report';
import { formatTimeRange, plural } from '../../ui/format';

const WARNINGS_SHOWN = 2;

function storedBy({ rows, series, databases, span }: ImportReport): string {
  const counts = `${plural(rows, 'row')} and ${plural(series, 'series', 'series')}`;
  return `${counts} in ${databases.join(', ')}${span ? `, ${formatTimeRange(span)}` : ''}.`;
}

/** Files that were refused, then those with bad lines, then those with anything else to tell. */
export function gravestFirst(files: readonly FileReport[]): FileReport[] {
  const rankOf = ({ refusal, badLineCount, notices }: FileReport) =>
    [refusal, badLineCount, notices.length, true].findIndex(Boolean);
  return files.toSorted((a, b) => rankOf(a) - rankOf(b));
}

function warningsOf(report: ImportReport): string[] {
  const named = report.files.length > 1;
  const all = [
    ...gravestFirst(report.files).flatMap((file) =>
      fileWarnings(file).map((warning) => (named ? `${file.name}: ${warning}` : warning)),
    ),
    ...importWarnings(report),
  ];
  const rest = all.length - WARNINGS_SHOWN;
  if (rest <= 0) return all;
  return [...all.slice(0, WARNINGS_SHOWN), `The report has ${plural(rest, 'more warning')}.`];
}

/** What came of some files, in brief. `flawed` when something was skipped or changed. */
export function outcomeText({ report, restored }: OpenedFiles) {
  const warnings = report ? warningsOf(report) : [];
  const sentences = [
    restored && describeRestore(restored),
    report && storedBy(report),
    ...warnings,
  ];
  return { flawed: warnings.length > 0, text: sentences.filter(Boolean).join(' ') };
}

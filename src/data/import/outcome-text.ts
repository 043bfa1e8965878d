import { remediesFor } from '../../../workers/model/import-remedies';
import type { FileReport, ImportReport } from '../../../workers/model/import-report';
import { fileWarnings, importWarnings } from '../../../workers/model/import-sentences';
import type { OpenedFiles } from '../../../workers/model/opened-files';
import { describeRestore } from '../../../workers/model/restore-report';
import type { Progress } from '../../../workers/model/task';
import { formatTimeRange, plural, formatBytes } from '../../ui/format';

/** Before this, the speed so far says little about the rest. */
const SETTLING_MS = 500;

function timeLeft({ done, total, stage }: Progress, elapsed: number): string | undefined {
  if (total > 0 && done >= total) return stage ? undefined : 'storing';
  if (total === 0 || done === 0 || elapsed < SETTLING_MS) return undefined;
  const seconds = Math.ceil((elapsed * (total - done)) / done / 1000);
  return `about ${seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
}

/** `120 MB of 400 MB · 1,200,000 rows · about 3 s left` */
export function progressText(progress: Progress, elapsed: number): string {
  const { done, total, rows } = progress;
  const bytes = total > 0 ? `${formatBytes(done)} of ${formatBytes(total)}` : formatBytes(done);
  const parts = [
    progress.stage ? `${progress.stage} ${bytes}` : bytes,
    rows === undefined ? undefined : plural(rows, 'row'),
    timeLeft(progress, elapsed),
  ];
  return parts.filter(Boolean).join(' · ');
}

const WARNINGS_SHOWN = 2;

function storedBy({ rows, series, databases, span }: ImportReport): string {
  const counts = `${plural(rows, 'row')} and ${plural(series, 'series', 'series')}`;
  return `${counts} in ${databases.join(', ')}${span ? `, ${formatTimeRange(span)}` : ''}.`;
}

/** Files that were refused, then those with bad lines, then those with anything else to tell. */
export function gravestFirst(files: readonly FileReport[]): FileReport[] {
  const rankOf = ({ refusal, badLineCount, notices, warnings }: FileReport) =>
    [refusal, badLineCount || warnings?.length, notices.length, true].findIndex(Boolean);
  return files.toSorted((a, b) => rankOf(a) - rankOf(b));
}

function warningsOf(report: ImportReport): string[] {
  const named = report.files.length > 1;
  const all = [
    ...remediesFor(report).map(({ reason }) => reason),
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
    report?.passedOver && `Passed over ${plural(report.passedOver.count, 'file')} without metrics.`,
  ];
  return { flawed: warnings.length > 0, text: sentences.filter(Boolean).join(' ') };
}

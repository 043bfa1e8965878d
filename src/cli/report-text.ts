import { formatCount } from '../../workers/model/counts';
import { remediesFor } from '../../workers/model/import-remedies';
import type { FileReport, ImportReport } from '../../workers/model/import-report';
import {
  describeBadLine,
  describeFile,
  describeOverwrite,
  describeTable,
  describeTotals,
  fileNotes,
  fileWarnings,
  importNotes,
  importWarnings,
  RULE_NAMES,
} from '../../workers/model/import-sentences';
import type { TableReport } from '../../workers/model/table-report';
import type { TimeRange } from '../../workers/model/time';

/** How many bad lines of a file are worth an interruption. `--report` lists more. */
const WARNED_LINES = 10;

const indent = (line: string) => `  ${line}`;

export function describeSpan({ start, end }: TimeRange): string {
  const [first, last] = [start, end].map((time) => new Date(time).toJSON() ?? `${time} ms`);
  return `from ${first} to ${last}`;
}

/** What was skipped, overwritten or rounded. Nothing for a clean import. */
export function warningLines(report: ImportReport): string[] {
  const ofFile = (file: FileReport) =>
    [...fileWarnings(file), ...badLines(file, WARNED_LINES)].map((text) => `${file.name}: ${text}`);
  const warnings = [
    ...report.files.flatMap(ofFile),
    ...importWarnings(report),
    ...remedies(report),
  ];
  return warnings.map((warning) => `warning: ${warning}`);
}

/** All that the page's report shows. */
export function reportLines(report: ImportReport): string[] {
  const { span, files, overwrites, mappings, mappingCount } = report;
  const metrics = mappings.map(
    ({ selector = '(none)', measurement, field, rule }) =>
      `${selector} <- ${measurement} ${field} (${RULE_NAMES[rule]})`,
  );
  return [
    describeTotals(report),
    ...(span ? [`The data runs ${describeSpan(span)}.`] : []),
    ...files.flatMap((file) => [
      `${file.name}: ${describeFile(file)}`,
      ...[...fileWarnings(file), ...badLines(file, Infinity), ...fileNotes(file)].map(indent),
    ]),
    ...importWarnings(report),
    ...remedies(report),
    ...importNotes(report),
    ...(overwrites.length > 1
      ? ['Overwritten:', ...overwrites.map(describeOverwrite).map(indent)]
      : []),
    ...(report.tables ?? []).flatMap(columnLines),
    'Metrics, with the measurement and field that each comes from:',
    ...withRest(metrics, mappingCount).map(indent),
  ];
}

function columnLines(table: TableReport): string[] {
  const lines = table.columns.map(
    ({ name, role, note }) => `${name}: ${role}${note ? ` (${note})` : ''}`,
  );
  return [`${describeTable(table)}:`, ...lines.map(indent)];
}

const forShell = (word: string): string =>
  /^[\w=.:/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function remedies(report: ImportReport): string[] {
  return remediesFor(report).map(({ reason, options: { columns = {}, fileLabel } }) => {
    const flags = Object.entries(columns).map((pair) => `--column ${forShell(pair.join('='))}`);
    if (fileLabel) flags.push(`--file-label ${fileLabel}`);
    return `${reason} Add ${flags.join(' ')}.`;
  });
}

/** A refusal has already quoted the line that matters. */
function badLines(file: FileReport, most: number): string[] {
  if (file.refusal) return [];
  return withRest(file.badLines.slice(0, most).map(describeBadLine), file.badLineCount);
}

function withRest(listed: string[], count: number): string[] {
  return count > listed.length
    ? [...listed, `and ${formatCount(count - listed.length)} more`]
    : listed;
}

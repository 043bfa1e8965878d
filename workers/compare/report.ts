import { formatLabels } from '../model/labels';
import { formatDuration, formatIsoTime, type Steps } from '../model/time';
import type { Both, Comparison, ListEntry, PointPair, Criteria } from './comparison';
import {
  describeCause,
  describeNote,
  describePoint,
  describeStatus,
  describeValue,
  listVerdict,
  openSuggestions,
  verdict,
  type Wording,
} from './describe';
import { isMismatch } from './diff';

/** All that an exported report holds. Sources appear by name only, so no secret can get in. */
export interface Report extends Steps, Criteria {
  names: Both<string>;
  /** Such as "Prometheus 2.42.0", or the dialect of a local side. */
  about: Both<string>;
  entries: readonly ListEntry[];
}

/** Plain text, with at most `mostSeries` lines of series for each query. */
export function reportText(report: Report, mostSeries = Infinity): string {
  const { names, about, entries, ignore } = report;
  const wording = { names, time: formatIsoTime };
  const setting = [
    `Compared ${names.left} (${about.left}) with ${names.right} (${about.right})`,
    `from ${formatIsoTime(report.start)} to ${formatIsoTime(report.end)} every ${formatDuration(report.step)},`,
    `within ${report.absolute} absolute or ${report.relative} relative${ignore.length > 0 ? `, ignoring ${ignore.join(', ')}` : ''}.`,
  ];
  const blocks = entries.map((entry) => {
    const lines =
      entry.outcome === 'error' ? [`Failed: ${entry.error}`] : findings(entry, wording, mostSeries);
    return (entries.length === 1 ? lines : [entry.query, ...lines.map((line) => `  ${line}`)]).join(
      '\n',
    );
  });
  const opening = entries.length === 1 ? [] : [`${listVerdict(entries)}.`];
  const closing = entries.length === 1 ? [`Query: ${entries[0].query}`, ...setting] : setting;
  // Label names and a server's words may hold escape codes, and this goes to a terminal.
  return [...opening, ...blocks, closing.join('\n')]
    .join('\n\n')
    .replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

function findings(comparison: Comparison, wording: Wording, mostSeries: number): string[] {
  const { names } = wording;
  const mismatches = comparison.series.filter(isMismatch);
  const left = mismatches.length - mostSeries;
  return [
    `${verdict(comparison, wording)}.`,
    ...comparison.causes.map((cause) => Object.values(describeCause(cause, wording)).join('. ')),
    ...openSuggestions(comparison)
      .slice(0, 1)
      .map((label) => `Ignoring the label ${label} would pair series that are on one side only.`),
    ...comparison.notes.map((note) => describeNote(note, names)),
    ...mismatches.slice(0, mostSeries).map(({ labels, status, first, differing, points }) => {
      const where =
        status === 'differs' && first
          ? ` at ${differing} of ${points} points; first ${describePoint(first, wording)}`
          : '';
      return `- ${formatLabels(labels)} ${status === 'differs' ? '' : 'is '}${describeStatus(status, names)}${where}`;
    }),
    ...(left > 0 ? [`- and ${left} more`] : []),
  ];
}

/** Every series of every query. Values are text, as in the HTTP API, and a missing one is null. */
export function reportJson(report: Report): string {
  const { names, about, start, end, step, absolute, relative, ignore } = report;
  const wording = { names, time: formatIsoTime };
  const point = (pair?: PointPair) =>
    pair && {
      time: formatIsoTime(pair.time),
      left: pair.left === undefined ? null : describeValue(pair.left),
      right: pair.right === undefined ? null : describeValue(pair.right),
    };
  const queries = report.entries.map((entry) => {
    if (entry.outcome === 'error') return entry;
    return {
      query: entry.query,
      outcome: entry.outcome,
      verdict: verdict(entry, wording),
      counts: entry.counts,
      causes: entry.causes.map((cause) => ({
        kind: cause.kind,
        expression: cause.expression,
        operation: cause.operation,
        ...describeCause(cause, wording),
        example: cause.example && { labels: cause.example.labels, ...point(cause.example.point) },
      })),
      suggestions: entry.suggestions,
      notes: entry.notes.map((note) => describeNote(note, names)),
      series: entry.series.map(({ labels, status, points, differing, first, worst }) => ({
        labels,
        status,
        points,
        differing,
        first: point(first),
        worst: point(worst),
      })),
    };
  });
  const [left, right] = [
    { name: names.left, about: about.left },
    { name: names.right, about: about.right },
  ];
  const range = {
    start: formatIsoTime(start),
    end: formatIsoTime(end),
    step: formatDuration(step),
  };
  return JSON.stringify({ left, right, ...range, absolute, relative, ignore, queries }, null, 2);
}

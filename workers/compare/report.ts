import { formatLabels } from '../model/labels';
import { formatDuration, formatIsoTime, type Steps, type TimeRange } from '../model/time';
import {
  writeQueryList,
  type Both,
  type Comparison,
  type ListEntry,
  type PointPair,
  type Criteria,
} from './comparison';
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

/** Sources appear in a report by name only, so no secret can get in. */
export interface Sides {
  names: Both<string>;
  /** Such as "Prometheus 2.42.0", or the dialect of a local side. */
  about: Both<string>;
}

/** All that an exported report holds. */
export interface Report extends Sides, Steps, Criteria {
  entries: readonly ListEntry[];
}

export function describeSetting(report: Sides & Criteria & TimeRange & Partial<Steps>): string[] {
  const { names, about, step, ignore } = report;
  return [
    `Compared ${names.left} (${about.left}) with ${names.right} (${about.right})`,
    `from ${formatIsoTime(report.start)} to ${formatIsoTime(report.end)}${step ? ` every ${formatDuration(step)}` : ''},`,
    `within ${report.absolute} absolute or ${report.relative} relative${ignore.length > 0 ? `, ignoring ${ignore.join(', ')}` : ''}.`,
  ];
}

/** Label names and a server's words may hold escape codes, or turn the text around. */
export function forTerminal(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|\p{Bidi_Control}/gu, '\uFFFD');
}

const TELLING_FIRST: readonly ListEntry['outcome'][] = ['different', 'error', 'empty', 'same'];

/** Those that differ, then those that failed; otherwise in the list's order. */
export function tellingFirst(entries: readonly ListEntry[]): ListEntry[] {
  const rank = ({ outcome }: ListEntry) => TELLING_FIRST.indexOf(outcome);
  return entries.toSorted((a, b) => rank(a) - rank(b));
}

/** Plain text, with at most `mostSeries` lines for each query. `brief` leaves out what agrees. */
export function reportText(report: Report, mostSeries = Infinity, brief = false): string {
  const { names, entries } = report;
  const wording = { names, time: formatIsoTime };
  const setting = describeSetting(report);
  const isTold = ({ outcome }: ListEntry) =>
    !brief || entries.length === 1 || outcome === 'different' || outcome === 'error';
  const blocks = tellingFirst(entries.filter(isTold)).map((entry) => {
    const lines =
      entry.outcome === 'error' ? [`Failed: ${entry.error}`] : findings(entry, wording, mostSeries);
    if (entries.length === 1) return lines.join('\n');
    return [writeQueryList([entry]), ...lines.map((line) => `  ${line}`)].join('\n');
  });
  const opening = entries.length === 1 ? [] : [`${listVerdict(entries)}.`];
  const closing = entries.length === 1 ? [`Query: ${entries[0].query}`, ...setting] : setting;
  return forTerminal([...opening, ...blocks, closing.join('\n')].join('\n\n'));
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
  const { names, start, end, step, absolute, relative, ignore } = report;
  const wording = { names, time: formatIsoTime };
  const point = (pair?: PointPair) => pair && pointJson(pair, formatIsoTime);
  const queries = report.entries.map((entry) => {
    if (entry.outcome === 'error') return entry;
    return {
      query: entry.query,
      title: entry.title,
      outcome: entry.outcome,
      verdict: verdict(entry, wording),
      counts: entry.counts,
      causes: entry.causes.map((cause) => ({
        kind: cause.kind,
        expression: cause.expression,
        operation: cause.operation,
        rules: cause.rules,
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
  const range = {
    start: formatIsoTime(start),
    end: formatIsoTime(end),
    step: formatDuration(step),
  };
  return JSON.stringify(
    { ...sidesJson(report), ...range, absolute, relative, ignore, queries },
    null,
    2,
  );
}

export function sidesJson({ names, about }: Sides) {
  return {
    left: { name: names.left, about: about.left },
    right: { name: names.right, about: about.right },
  };
}

export function pointJson(pair: PointPair, time: (time: number) => string | number) {
  return {
    time: time(pair.time),
    left: pair.left === undefined ? null : describeValue(pair.left),
    right: pair.right === undefined ? null : describeValue(pair.right),
  };
}

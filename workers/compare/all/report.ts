import { formatCount, plural } from '../../model/counts';
import { formatLabels } from '../../model/labels';
import { formatDuration, formatIsoTime } from '../../model/time';
import type { Both } from '../comparison';
import { describeNote, describePoint, type CauseText, type Wording } from '../describe';
import { describeSetting, forTerminal, pointJson, sidesJson, type Sides } from '../report';
import type { AllFindings, Counts, Pattern, Patterns } from './findings';

export type AllReport = AllFindings & Sides;

const NAMES_SHOWN = 3;

/** Such as "2 of 310 metrics differ; 1 could not be checked". */
export function allVerdict({ checked, metrics, failures, outcome }: AllFindings): string {
  if (outcome === 'empty') return 'Nothing to compare: neither side has a sample in this range';
  const all = plural(checked.metrics, 'metric');
  if (outcome === 'same') return `All ${plural(checked.samples, 'sample')} of ${all} match`;
  const differ = `${formatCount(metrics.length)} of ${all} ${metrics.length === 1 ? 'differs' : 'differ'}`;
  if (failures.length === 0) return differ;
  const failed = `${plural(failures.length, 'metric')} could not be checked`;
  return checked.metrics > 0 ? `${failed}; of the rest, ${differ}` : failed;
}

export function describeCounts(counts: Counts, names: Both<string>): string {
  const parts = [
    [counts.onlyLeft, `only in ${names.left}`],
    [counts.onlyRight, `only in ${names.right}`],
    [counts.different, 'with another value'],
  ] as const;
  return parts
    .filter(([count]) => count > 0)
    .map(([count, what]) => `${plural(count, 'sample')} ${what}`)
    .join(', ');
}

/** The least of 1e-9, 1e-8 and so on that covers a pattern of rounding, unless that is too lax. */
export function coveringTolerance({ relative }: Pattern<'rounding'>): number | undefined {
  return relative > 0.01 ? undefined : Number(`1e${Math.ceil(Math.log10(relative))}`);
}

const code = (text: string) => `\`${text}\``;

const PATTERNS: { [K in keyof Patterns]: (pattern: Pattern<K>, wording: Wording) => CauseText } = {
  gap: ({ lacking, start, end, series, samples }, { names, time }) => ({
    title: `A stretch of time is missing from ${names[lacking]}`,
    detail: `It lacks ${plural(samples, 'sample')} of ${plural(series, 'series', 'series')} ${start === end ? `at ${time(start)}` : `from ${time(start)} to ${time(end)}`}, but has samples of the same series at other times.`,
  }),
  shift: ({ by, uneven, example, found, tried }, { names }) => {
    const length = formatDuration(Math.abs(by));
    const when = uneven ? `up to ${length} off` : `${length} ${by > 0 ? 'later' : 'earlier'}`;
    return {
      title: uneven ? 'The timestamps are rounded' : `The clock is shifted by ${length}`,
      detail: `${names.right} has the same values as ${names.left}, but ${when}, in ${found} of ${tried} series tried, such as ${code(formatLabels(example))}.`,
    };
  },
  renamed: ({ names: pairs }, { names }) => {
    const shown = pairs
      .slice(0, NAMES_SHOWN)
      .map((one) => `${code(one.left)} as ${code(one.right)}`);
    const more = pairs.length > NAMES_SHOWN ? ', and more' : '';
    return {
      title: `${plural(pairs.length, 'metric is', 'metrics are')} renamed`,
      detail: `${names.right} holds the samples of ${shown.join(', ')}${more}.`,
    };
  },
  labels: ({ labels, holder, series }, { names }) => {
    const listed = labels.map(code).join(', ');
    const [what, them] = labels.length > 1 ? ['labels', 'them'] : ['label', 'it'];
    return {
      title: holder
        ? `${names[holder]} has the extra ${what} ${listed}`
        : `The two sides differ in the ${what} ${listed}`,
      detail: `Without ${them}, ${plural(series, 'series pairs', 'series pair')} with the same samples.`,
    };
  },
  rounding: (pattern, wording) => {
    const { samples, metrics, example } = pattern;
    const tolerance = coveringTolerance(pattern);
    const remedy = tolerance ? ` A relative tolerance of ${tolerance} covers it.` : '';
    return {
      title: 'Values are rounded',
      detail: `One side has fewer digits in ${plural(samples, 'sample')} of ${plural(metrics, 'metric')}, such as ${code(formatLabels(example.labels))}: ${describePoint(example.first, wording, 'no sample')}.${remedy}`,
    };
  },
};

export function describePattern<Kind extends keyof Patterns>(
  pattern: Pattern<Kind>,
  wording: Wording,
): CauseText {
  return PATTERNS[pattern.kind](pattern, wording);
}

/** Each distinct error once, with the metrics that met it. */
export function describeFailures({ failures }: AllFindings): CauseText[] {
  const byError = new Map<string, string[]>();
  for (const { name, error } of failures) {
    if (!byError.get(error)?.push(name)) byError.set(error, [name]);
  }
  return Array.from(byError, ([detail, names]) => {
    const rest = names.length - NAMES_SHOWN;
    const listed = names.slice(0, NAMES_SHOWN).map(code).join(', ');
    const more = rest > 0 ? ` and ${formatCount(rest)} more` : '';
    return { title: `${listed}${more} could not be checked`, detail };
  });
}

/** Plain text, with at most `most.metrics` metrics and `most.series` series of each. */
export function allReportText(report: AllReport, most = { metrics: Infinity, series: Infinity }) {
  const { names, metrics, checked } = report;
  const wording = { names, time: formatIsoTime };
  const more = (count: number, indent = '') =>
    count > 0 ? [`${indent}- and ${formatCount(count)} more`] : [];
  const summary = [
    `${allVerdict(report)}.`,
    ...[
      ...describeFailures(report),
      ...report.patterns.map((pattern) => describePattern(pattern, wording)),
    ].map(({ title, detail }) => `${title}. ${detail}`),
    ...report.notes.map((note) => describeNote(note, names)),
  ];
  const list = metrics.slice(0, most.metrics).flatMap((metric) => {
    const shown = metric.examples.slice(0, most.series);
    return [
      `- ${metric.name}: ${describeCounts(metric, names)}`,
      ...shown.map(
        ({ labels, first }) =>
          `  - ${formatLabels(labels)}: first ${describePoint(first, wording, 'no sample')}`,
      ),
      ...more(metric.series - shown.length, '  '),
    ];
  });
  const scope = `Checked ${plural(checked.samples, 'sample')} of ${plural(checked.series, 'series', 'series')}${report.match ? ` under ${report.match}` : ''}.`;
  const blocks = [
    summary,
    [...list, ...more(metrics.length - most.metrics)],
    [scope, ...describeSetting(report)],
  ];
  return forTerminal(
    blocks
      .map((lines) => lines.join('\n'))
      .filter(Boolean)
      .join('\n\n'),
  );
}

/** Times are Unix seconds. Values are text, as in the HTTP API, and a missing one is null. */
export function allReportJson(report: AllReport): string {
  const { names, outcome, match, absolute, relative, ignore, checked, failures } = report;
  const wording = { names, time: formatIsoTime };
  const seconds = (time: number) => time / 1000;
  const metrics = report.metrics.map(({ examples, ...metric }) => ({
    ...metric,
    examples: examples.map(({ labels, onlyLeft, onlyRight, different, first }) => ({
      ...{ labels, onlyLeft, onlyRight, different },
      first: pointJson(first, seconds),
    })),
  }));
  const patterns = report.patterns.map((pattern) => ({
    kind: pattern.kind,
    ...describePattern(pattern, wording),
    ...(pattern.kind === 'renamed' && { names: pattern.names }),
  }));
  const notes = report.notes.map((note) => describeNote(note, names));
  const range = { start: seconds(report.start), end: seconds(report.end) };
  const setting = { ...sidesJson(report), ...range, match, absolute, relative, ignore };
  const found = { outcome, verdict: allVerdict(report), checked, patterns, notes };
  return JSON.stringify({ ...setting, ...found, failures, metrics }, null, 2);
}

import { formatCount, plural } from '../model/counts';
import { formatLabels } from '../model/labels';
import { formatValue } from '../model/numbers';
import type {
  Both,
  Cause,
  CauseKind,
  Comparison,
  ListEntry,
  Note,
  PointPair,
  PointValue,
  SeriesStatus,
} from './comparison';

/** What the sentences call each side, and how they spell a time. */
export interface Wording {
  names: Both<string>;
  time(time: number): string;
}

/** Such as "41 of 42 series match; 1 differs from 12:03". */
export function verdict(
  { outcome, counts, series, firstDifference }: Comparison,
  { names, time }: Wording,
): string {
  if (outcome === 'empty') return 'Nothing to compare: both answers are empty';
  const clauses = [
    `${formatCount(counts.matches)} of ${formatCount(series.length)} series ${series.length === 1 || counts.matches === 1 ? 'matches' : 'match'}`,
  ];
  if (firstDifference !== undefined) {
    clauses.push(`${plural(counts.differs, 'differs', 'differ')} from ${time(firstDifference)}`);
  }
  for (const side of ['left', 'right'] as const) {
    const alone = counts[`${side}-only`];
    if (alone > 0) clauses.push(`${plural(alone, 'is', 'are')} only in ${names[side]}`);
  }
  return clauses.join('; ');
}

export function listVerdict(entries: readonly ListEntry[]): string {
  const among = (outcome: ListEntry['outcome']) =>
    entries.filter((entry) => entry.outcome === outcome).length;
  const others = [
    among('different') > 0 && plural(among('different'), 'differs', 'differ'),
    among('empty') > 0 && `${plural(among('empty'), 'has', 'have')} nothing to compare`,
    among('error') > 0 && `${formatCount(among('error'))} failed`,
  ];
  const same = `${formatCount(among('same'))} of ${plural(entries.length, 'query', 'queries')} ${among('same') === 1 || entries.length === 1 ? 'matches' : 'match'}`;
  return [same, ...others.filter(Boolean)].join('; ');
}

export function describeStatus(status: SeriesStatus, names: Both<string>): string {
  if (status === 'differs' || status === 'matches') return status;
  return `only in ${names[status === 'left-only' ? 'left' : 'right']}`;
}

export function describeValue(value: PointValue): string {
  if (value === undefined) return 'no point';
  if (typeof value === 'number') return formatValue(value);
  const buckets = value.buckets.map(
    ({ upper, count }) => `≤${formatValue(upper)}: ${formatValue(count)}`,
  );
  return `{${[`count: ${formatValue(value.count)}`, `sum: ${formatValue(value.sum)}`, ...buckets].join(', ')}}`;
}

export function describePoint(
  point: PointPair,
  { names, time }: Wording,
  absent = 'no point',
): string {
  const [left, right] = [point.left, point.right].map((value) =>
    value === undefined ? absent : describeValue(value),
  );
  return `at ${time(point.time)}, ${names.left} has ${left} and ${names.right} has ${right}`;
}

/** A heading and the evidence for it. PromQL is in backticks. */
export interface CauseText {
  title: string;
  detail: string;
}

const CAUSES: Readonly<Record<CauseKind, (cause: Cause, names: Both<string>) => CauseText>> = {
  data: ({ expression, example }) => ({
    title: 'The stored samples differ',
    detail: `Under \`${expression}\`, ${plural(example?.series ?? 1, 'series holds', 'series hold')} different samples.`,
  }),
  computing: ({ expression, operation }) => ({
    title: `The two sides compute \`${operation}\` differently`,
    detail: `\`${expression}\` differs where its input is the same, so this is not a difference in the data.`,
  }),
  selection: ({ expression, rules }) => ({
    title: 'The two sides pick different samples',
    detail: `\`${expression}\` differs where the samples are the same.${rules?.length ? '' : ' Their lookback differs, or only one side has staleness markers.'}`,
  }),
  step: ({ expression, own }, names) => ({
    title: 'A subquery names no step, and the default steps differ',
    detail: `In \`${expression}\`, ${names.left} takes ${own?.left} and ${names.right} takes ${own?.right}. In Prometheus that is \`evaluation_interval\`. Write a step after the colon, as in \`:${own?.right}]\`.`,
  }),
  spelling: ({ expression, own }, names) => ({
    title: 'The two sides spell a bucket’s bound differently',
    detail: `${names.left} has \`${own?.left}\` and ${names.right} has \`${own?.right}\`, so \`${expression}\` selects it on one side only. Prometheus 3 stores \`1\` as \`1.0\`. Match both with a regex.`,
  }),
  labels: ({ labels = [] }) => ({
    title: `The label \`${labels.join('`, `')}\` keeps equal series apart`,
    detail: 'Their values match once it is ignored.',
  }),
};

export function describeCause(cause: Cause, wording: Wording): CauseText {
  const { title, detail } = CAUSES[cause.kind](cause, wording.names);
  const { example, inexactInput, rules = [] } = cause;
  const absent = cause.kind === 'data' ? 'no sample' : undefined;
  const sentences = [
    ...rules,
    detail,
    example &&
      `First in \`${formatLabels(example.labels)}\`: ${describePoint(example.point, wording, absent)}.`,
    inexactInput && 'The input is equal only within the tolerance, so rounding may have grown.',
  ];
  return { title, detail: sentences.filter(Boolean).join(' ') };
}

/** The labels worth ignoring, unless a cause has already named one. */
export function openSuggestions({ causes, suggestions }: Comparison): string[] {
  return causes.some(({ kind }) => kind === 'labels') ? [] : suggestions;
}

export function describeNote({ side, text }: Note, names: Both<string>): string {
  return side ? `${names[side]}: ${text}` : text;
}

import { labelsKey } from '../model/labels';
import { Pacer } from '../model/task';
import type { RangeQuery } from '../model/source';
import { versionOf, type Dialect, type Switch } from '../promql/dialect';
import { SIDES, type Both, type Criteria, type SeriesComparison } from './comparison';
import { diffAnswers, earliestMismatch } from './diff';
import type { NamedSource } from './sides';

/** The operations that a switch bears on, and what Prometheus did before it. A selector's is ''. */
const RULES: Partial<Record<Switch, readonly [operations: RegExp, before: string]>> = {
  leftOpenWindows: [
    /^$|_over_time$|rate$|delta$|^(increase|changes|resets|deriv|predict_linear|timestamp)$/,
    'includes a sample on the window’s left edge',
  ],
  zeroClampLast: [
    /^(rate|increase)$/,
    'stops a counter’s extrapolation at zero before limiting it, not after',
  ],
  nativeZeroClamp: [/^(rate|increase)$/, 'extrapolates a native histogram below zero'],
  topReplacesInPlace: [
    /^(topk|bottomk)$/,
    'settles ties and NaN otherwise in `topk` and `bottomk`',
  ],
  atan2DropsName: [/^atan2$/, 'keeps the metric name in `atan2`'],
  flattensTinyDifferences: [
    /^histogram_quantile$/,
    'heeds differences under 1e-12 between buckets',
  ],
  exponentialInterpolation: [
    /^histogram_(quantile|fraction)$/,
    'interpolates native buckets linearly, not on a log scale',
  ],
  nanObservations: [/^histogram_(quantile|fraction)$/, 'does not allow for NaN observations'],
  classicHistogramFraction: [/^histogram_fraction$/, 'takes no fraction of classic buckets'],
  signedMidpoints: [/^histogram_std/, 'gives negative buckets positive midpoints'],
  arithmeticCustomMidpoints: [/^histogram_std/, 'takes the geometric middle of a custom bucket'],
  compensatedSum: [/^sum$/, 'adds without compensating for rounding'],
  averageFromSum: [/^avg/, 'keeps a running mean instead of dividing a sum'],
  averageDividesApart: [/^avg/, 'adds its correction to a sum before dividing, not after'],
  infiniteRegressionSums: [/^(deriv|predict_linear)$/, 'lets an infinite sample make a slope NaN'],
  nonFiniteVarianceIsNaN: [/^std(dev|var)$/, 'gives a lone NaN or Inf a deviation of 0'],
  regexDotAll: [/^$|^label_replace$/, 'does not let `.` in a regex match a line break'],
  dropsTypeAndUnit: [/./, 'keeps `__type__` and `__unit__` when it drops the name'],
  infoFollowsSelector: [/^info$/, 'looks up `info` series without the selector’s offset'],
};

/** Where VictoriaMetrics departs from every Prometheus. */
const METRICSQL: readonly (readonly [operations: RegExp, rule: string])[] = [
  [
    /^(rate|increase|delta)$/,
    'does not extrapolate to the window’s edges, and also reads the sample before the window',
  ],
  [/^(changes|resets|irate|idelta)$/, 'also reads the sample before the window'],
  [/^$/, 'looks back by the spacing of the samples and the step, not by five minutes'],
];

function sentenceOf(name: Switch): string {
  const since = versionOf(name);
  return `Prometheus ${since === '3.0' ? '2' : `before ${since}`} ${RULES[name]?.[1]}.`;
}

export interface Disagreement {
  sides: Both<NamedSource>;
  /** The function or operator that gives different output for equal input; '' for a selector. */
  operation: string;
  request: RangeQuery;
  criteria: Criteria;
  /** The series that show it. */
  series: readonly SeriesComparison[];
  signal?: AbortSignal;
}

/** Says by which rules the two sides evaluate an operation differently, where that can be told. */
export async function nameRules(disagreement: Disagreement): Promise<string[]> {
  const { sides, operation } = disagreement;
  const [left, right] = [sides.left.dialect, sides.right.dialect];
  const candidates = (Object.keys(RULES) as Switch[]).filter(
    (name) => RULES[name]?.[0].test(operation) && !(left && right && left[name] === right[name]),
  );
  const ofVictoria = victoriaRule(disagreement);
  if (ofVictoria) return [`VictoriaMetrics ${ofVictoria}.`];
  const proven = await provenSwitches(disagreement, candidates);
  if (proven?.length) return proven.map(sentenceOf);
  if (proven || !left || !right || candidates.length === 0) return [];
  return ['Their versions differ in this.', ...candidates.map(sentenceOf)];
}

/** It goes first, as a Prometheus rule may mend such a difference by chance. */
function victoriaRule({ sides, operation, series }: Disagreement): string | undefined {
  const victoria = SIDES.filter((side) => sides[side].server?.product === 'victoriametrics');
  if (victoria.length !== 1) return undefined;
  const first = earliestMismatch(series)?.first;
  if (first && first[victoria[0]] === undefined && Number.isNaN(first.left ?? first.right)) {
    return 'leaves NaN out of its answers';
  }
  return METRICSQL.find(([operations]) => operations.test(operation))?.[1];
}

/**
 * The fewest switches that, once flipped on a local side, bring it closest to the other's answer
 * and mend the first difference. Undefined when neither side is local.
 */
async function provenSwitches(
  { sides, request, criteria, series, signal }: Disagreement,
  candidates: readonly Switch[],
): Promise<Switch[] | undefined> {
  const side = SIDES.find((one) => sides[one].answerAs);
  const { answerAs, dialect } = side ? sides[side] : { answerAs: undefined, dialect: undefined };
  if (!answerAs || !dialect) return undefined;
  const example = earliestMismatch(series);
  if (candidates.length === 0 || !example?.first) return [];
  const { time } = example.first;
  const other = sides[side === 'left' ? 'right' : 'left'].source;
  const theirs = (await other.queryRange(request, { signal })).series;
  const nameless = ({ labels }: SeriesComparison) => labelsKey({ ...labels, __name__: '' });

  let best = { flipped: [] as Switch[], differing: Infinity };
  for (const flipped of subsetsOf(candidates)) {
    const changes = Object.fromEntries(flipped.map((name) => [name, !dialect[name]]));
    const ours = await answerAs({ ...dialect, ...changes } as Dialect, request, signal);
    const found = await diffAnswers({ left: ours, right: theirs }, criteria, new Pacer(signal));
    const differing = found.reduce((sum, one) => sum + one.differing, 0);
    const remains = found.some(
      (one) => one.first && one.first.time <= time && nameless(one) === nameless(example),
    );
    if (!remains && differing < best.differing) best = { flipped, differing };
    if (differing === 0) break;
  }
  return best.flipped;
}

/** Smallest first, from the empty one. */
function subsetsOf<T>(items: readonly T[]): T[][] {
  return items
    .reduce<T[][]>((all, item) => [...all, ...all.map((some) => [...some, item])], [[]])
    .sort((a, b) => a.length - b.length);
}

import { FerulaError } from '../model/errors';

/**
 * Every way in which Prometheus versions differ, with the version that turned each switch on.
 * Bugs that came and went again are left out, as is the way that versions before 3.3 took a
 * histogram for 0 in functions of floats. The versions come from Prometheus's changelog and source.
 * scripts/2.42/differences.test proves the older behaviour of the common ones on a real server.
 */
const SINCE = {
  /** `topk` replaces its weakest value in place, and no NaN evicts another. This decides ties. */
  topReplacesInPlace: '2.44',
  /** `atan2` between vectors drops the metric name. */
  atan2DropsName: '2.47',
  /** Classic `histogram_quantile` flattens counts that differ by less than 1e-12. */
  flattensTinyDifferences: '2.49',
  /** `rate` limits its extrapolation to half a gap first, and only then stops it at zero. */
  zeroClampLast: '2.51',
  /** `histogram_stddev` gives negative buckets negative midpoints. */
  signedMidpoints: '2.52',
  /** A matcher's regex is parsed before it is anchored, so a `\Q` needs no `\E`. */
  matcherOpenQuote: '2.52',
  compensatedSum: '2.54',
  /** An infinite sample no longer turns the sums of `deriv` and `predict_linear` into NaN. */
  infiniteRegressionSums: '2.54',
  /** Durations and numbers stand in for each other, and digits may be grouped: `1_000`. */
  durationsAreNumbers: '2.54',
  /** `avg` and `avg_over_time` divide a compensated sum, instead of keeping a running mean. */
  averageFromSum: '2.55',
  /** Range selectors and the lookback leave out a sample on their left edge. */
  leftOpenWindows: '3.0',
  regexDotAll: '3.0',
  /** Any UTF-8 text is a valid name, and may be written in quotes. */
  utf8Names: '3.0',
  /** `stddev` and `stdvar` of a lone NaN or Inf are NaN, not 0. */
  nonFiniteVarianceIsNaN: '3.0',
  /** Quantiles and fractions interpolate exponential buckets on a log scale. */
  exponentialInterpolation: '3.0',
  leftOpenSubqueries: '3.0.1',
  /** `label_replace` may write a label whose name needs quotes. */
  utf8ReplaceDestination: '3.3',
  durationExpressions: '3.4',
  classicHistogramFraction: '3.4',
  /** `histogram_stddev` takes the arithmetic middle of a custom bucket. */
  arithmeticCustomMidpoints: '3.4',
  /** Averages are `s/n + c/n` instead of `(s+c)/n`. */
  averageDividesApart: '3.5',
  /** Dropping the name also drops `__type__` and `__unit__`. */
  dropsTypeAndUnit: '3.5',
  /** Native quantiles and fractions allow for NaN observations. */
  nanObservations: '3.5',
  /** NaN as the k of `topk` is reported as NaN, not as an overflow. */
  nanParameterError: '3.6',
  /** The rate of a native histogram stops its extrapolation at zero. */
  nativeZeroClamp: '3.6',
  extendedRanges: '3.7',
  /** Series that unary minus makes identical merge unless they overlap. */
  mergesNegatedSeries: '3.9',
  /** A filtering comparison checks its matching before it filters. */
  checksMatchesBeforeFilter: '3.9',
  fillModifiers: '3.10',
  trimOperators: '3.11',
  startTimestamps: '3.12',
  /** `info` looks its series up at the offset and `@` time of the first selector. */
  infoFollowsSelector: '3.14.1',
} as const;

export type Switch = keyof typeof SINCE;

/** How one version of Prometheus evaluates. Plain data. */
export type Dialect = { readonly version: string } & Readonly<Record<Switch, boolean>>;

export const LATEST_VERSION = '3.14';

const VERSION = /^v?([23](?:\.\d+){0,2})(?:[-+~].*)?$/;

/** Every query asks, nearly always for the same one. */
let lastAsked: Dialect | undefined;

/** Takes versions as servers report them. A part that is left out means the newest: `2` is 2.55. */
export function dialectOf(version?: string): Dialect {
  const number = VERSION.exec(version?.trim() || LATEST_VERSION)?.[1];
  if (number === undefined) {
    throw new FerulaError(
      'input',
      `Unknown dialect ${JSON.stringify(version)}. Give a Prometheus 2 or 3 version, such as 2.42 or ${LATEST_VERSION}.`,
    );
  }
  if (lastAsked?.version === number) return lastAsked;
  const switches = Object.entries(SINCE).map(([name, since]) => [name, reaches(number, since)]);
  const dialect: Dialect = { version: number, ...Object.fromEntries(switches) };
  return (lastAsked = dialect);
}

/** Whether `version` is `since` or later. */
export function reaches(version: string, since: string): boolean {
  const parts = version.split('.').map(Number);
  const gaps = since.split('.').map((part, i) => (parts[i] ?? Infinity) - Number(part));
  return (gaps.find((gap) => gap !== 0) ?? 0) >= 0;
}

/** The version that turned a switch on. */
export const versionOf = (name: Switch): string => SINCE[name];

export const DEFAULT_DIALECT = dialectOf();

export function isDialect(version: string | undefined): version is string {
  return VERSION.test(version ?? '');
}

/** What a menu offers: every minor version from 2.42 on, newest first. */
export const DIALECT_VERSIONS = [
  ...Array.from({ length: 14 }, (_, i) => `2.${42 + i}`),
  ...Array.from({ length: Number(LATEST_VERSION.split('.')[1]) + 1 }, (_, i) => `3.${i}`),
].reverse();

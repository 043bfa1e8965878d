/** What each function does. `{1}` stands for the text of its first argument, and so on. */
const SENTENCES = new Map(
  Object.entries({
    rate: 'The increase per second of each counter, averaged over the window, allowing for resets.',
    irate: 'The increase per second of each counter between the last two samples of the window.',
    increase: 'How much each counter grew over the window, allowing for resets.',
    delta: 'How much each gauge changed over the window.',
    idelta: 'The difference between the last two samples of the window.',
    deriv: 'The slope per second of a straight line fitted to the window.',
    predict_linear:
      'Where each gauge will be in {2} seconds, on a straight line fitted to the window.',
    double_exponential_smoothing: 'Each gauge smoothed by the factor {2}, and its trend by {3}.',
    changes: 'How many times the value changed within the window.',
    resets: 'How many times each counter fell within the window.',
    absent: '1 if the operand has no series; otherwise nothing.',
    absent_over_time: '1 if the window holds no sample at all; otherwise nothing.',
    present_over_time: '1 for each series that has a sample in the window.',
    quantile_over_time: 'The {1} quantile of each series’ samples in the window.',
    histogram_quantile: 'Estimates the {1} quantile of each histogram from its buckets.',
    histogram_quantiles:
      'Estimates several quantiles of each histogram, told apart by the label {2}.',
    histogram_fraction: 'Estimates the share of each histogram’s observations between {1} and {2}.',
    label_replace: 'Sets the label {2} to {3} wherever {4} matches {5}.',
    label_join: 'Sets the label {2} to other labels’ values, joined by {3}.',
    info: 'Adds the labels of the info metrics that describe the same target.',
    clamp: 'Holds each value between {2} and {3}.',
    clamp_min: 'Raises each value to at least {2}.',
    clamp_max: 'Lowers each value to at most {2}.',
    round: 'Rounds each value to the nearest whole number, or multiple of the second argument.',
    sort: 'Orders the series by value, smallest first. A graph is not affected.',
    sort_desc: 'Orders the series by value, largest first. A graph is not affected.',
    sort_by_label: 'Orders the series by the named labels.',
    sort_by_label_desc: 'Orders the series by the named labels, in reverse.',
    scalar: 'The value of a lone series as a plain number; NaN unless there is exactly one.',
    vector: 'The number as one series without labels.',
    time: 'The evaluation time, in seconds since 1970.',
    timestamp: 'The time of each sample, in seconds since 1970.',
    start: 'The start of the query’s range, in seconds since 1970.',
    end: 'The end of the query’s range, in seconds since 1970.',
    range: 'The length of the query’s range, in seconds.',
    step: 'The query’s step, in seconds.',
    min_of: 'The smaller of the two numbers.',
    max_of: 'The larger of the two numbers.',
    pi: 'The number π.',
  }),
);

const STATISTICS = new Map(
  Object.entries({
    sum: 'sum',
    avg: 'mean',
    min: 'smallest',
    max: 'largest',
    count: 'number',
    first: 'earliest',
    last: 'latest',
    stddev: 'standard deviation',
    stdvar: 'variance',
    mad: 'median absolute deviation',
  }),
);

const OF_EACH_VALUE = new Map(
  Object.entries({
    abs: 'absolute value',
    ceil: 'ceiling',
    floor: 'floor',
    exp: 'exponential',
    ln: 'natural logarithm',
    log2: 'logarithm to base 2',
    log10: 'logarithm to base 10',
    sqrt: 'square root',
    sgn: 'sign (-1, 0 or 1)',
    deg: 'size in degrees',
    rad: 'size in radians',
  }),
);

export const statisticOf = (name: string) => STATISTICS.get(name) ?? name;

/** Functions that come in families, by the pattern of their names. */
const FAMILIES: [RegExp, (part: string) => string][] = [
  [
    /^ts_of_(\w+)_over_time$/,
    (part) => `The time of each series’ ${statisticOf(part)} sample in the window.`,
  ],
  [
    /^(\w+)_over_time$/,
    (part) => `The ${statisticOf(part)} of each series’ samples in the window.`,
  ],
  [
    /^histogram_(\w+)$/,
    (part) => `The ${statisticOf(part)} of the observations in each native histogram.`,
  ],
  [
    /^(minute|hour|month|year|days?_\w+)$/,
    (part) =>
      `The ${part.replaceAll('_', ' ')}, in UTC, of each value as a time, or of the evaluation time.`,
  ],
];

export function functionSentence(name: string, args: string[]): string {
  const own = SENTENCES.get(name === 'holt_winters' ? 'double_exponential_smoothing' : name);
  if (own) return own.replace(/\{(\d)\}/g, (_, place: string) => args[Number(place) - 1]);
  for (const [pattern, sentence] of FAMILIES) {
    const part = pattern.exec(name)?.[1];
    if (part) return sentence(part);
  }
  return `The ${OF_EACH_VALUE.get(name) ?? name} of each sample.`;
}

import type { Unit } from './units';

/** The first pattern that a metric's name matches gives its unit. */
const NAMED_UNITS: readonly (readonly [RegExp, Unit])[] = [
  [/_(timestamp|(start|boot)_time)_seconds$/, 'number'],
  [/_(percent|percentage)(_|$)|^cpu_usage_(?!seconds)/, 'percent'],
  [/_ratio$/, 'ratio'],
  [/(^|_)bytes(_|$)/, 'bytes'],
  [/_bits(_|$)/, 'bits'],
  [/_(milliseconds|ms)(_|$)/, 'milliseconds'],
  [/_(nanoseconds|ns)(_|$)/, 'nanoseconds'],
  [/_seconds(_|$)/, 'seconds'],
  [/_celsius$/, 'celsius'],
];
const RATES: Partial<Record<Unit, Unit>> = {
  number: 'rate',
  bytes: 'bytes_rate',
  bits: 'bits_rate',
};

/** Strings, comments, matchers, windows, label lists and offsets say nothing of the unit. */
const NOISE =
  /"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|`[^`]*`|#.*|\b(by|without|on|ignoring|group_left|group_right)\s*\([^)]*\)|\boffset\s+\S+?\b/g;
const BRACKETS = /\{[^}]*\}|\[[^\]]*\]/g;
const METRIC =
  /(?<![\w:.])(?!(?:and|or|unless|group_left|group_right)\b)[a-zA-Z_:][\w:]*(?![\w:]|\s*\()/g;
const LOSES_UNIT =
  /\b(count\w*|changes|resets|absent\w*|present_over_time|timestamp|group|bool|stdvar\w*|histogram_fraction|ln|log2|log10|sqrt|exp|sgn)\b/;
const RESCALED = /[*/^]\s*[\d.]|[\d.]\s*[*/]/;

function unitOfName(name: string): Unit {
  return NAMED_UNITS.find(([pattern]) => pattern.test(name))?.[1] ?? 'number';
}

function skeleton(query: string): { text: string; metrics: string[] } {
  const text = query.replace(NOISE, ' ').replace(BRACKETS, ' ');
  return { text, metrics: text.match(METRIC) ?? [] };
}

/** The unit of a histogram's bucket bounds. */
export function guessBucketUnit(query: string): Unit {
  return unitOfName(skeleton(query).metrics.at(0) ?? '');
}

/** The unit of a query's values, from its metrics' names. When in doubt, a plain number. */
export function guessUnit(query: string): Unit {
  const { text, metrics } = skeleton(query);
  const [first, second = ''] = metrics;
  if (!first || LOSES_UNIT.test(text) || RESCALED.test(text.replace(METRIC, 'x'))) return 'number';
  if (/\bhistogram_(quantiles?|avg|stddev)\b/.test(text)) return unitOfName(first);
  if (text.includes('/'))
    return first.endsWith('_sum') && second.endsWith('_count') ? unitOfName(first) : 'number';
  const counts = (name: string) =>
    /_(count|bucket)$/.test(name) || /\bhistogram_count\b/.test(text);
  const [unit, ...others] = metrics.map((name) => (counts(name) ? 'number' : unitOfName(name)));
  if (others.some((other) => other !== unit)) return 'number';
  return /\b(i?rate|deriv)\b/.test(text) ? (RATES[unit] ?? 'number') : unit;
}

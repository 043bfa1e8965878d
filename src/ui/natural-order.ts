import type { Labels } from '../../workers/model/labels';

export type SortKey = string | number;

/** Puts `pod-9` before `pod-10`. */
const natural = new Intl.Collator('en', { numeric: true }).compare;
const NUMBER = /^[+-]?(\d+(\.\d+)?(e[+-]?\d+)?|Inf)$/;

/** Text that is a number, as `le` and `quantile` are, sorts as one: a collator puts 0.5 before 0.25. */
export function sortKeyOf(text: string): SortKey {
  return NUMBER.test(text) ? Number(text.replace('Inf', 'Infinity')) : text;
}

/** Numbers come before text. A `sign` of -1 reverses that, but leaves NaN last. */
export function compareKeys(a: SortKey, b: SortKey, sign = 1): number {
  if (a === b) return 0;
  if (typeof a === 'string') return typeof b === 'string' ? sign * natural(a, b) : sign;
  if (typeof b === 'string') return -sign;
  return sign * (a - b) || Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** Orders things by each of their labels in turn. */
export function byLabels<T extends { labels: Labels }>(items: readonly T[]): T[] {
  const keyed = items.map((item) => ({
    item,
    keys: Object.keys(item.labels)
      .sort()
      .flatMap((name) => [name, sortKeyOf(item.labels[name])]),
  }));
  keyed.sort(({ keys: a }, { keys: b }) => {
    const at = a.findIndex((key, i) => key !== b[i]);
    return at < 0 || at >= b.length ? a.length - b.length : compareKeys(a[at], b[at]);
  });
  return keyed.map(({ item }) => item);
}

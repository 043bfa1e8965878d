import { compareLabels, labelsKey, METRIC_NAME, withoutLabels, type Labels } from '../model/labels';
import { parseValue } from '../model/numbers';
import type { ResultSeries } from '../model/result';
import type { ReadMatcher } from '../remote/wire/read';
import { SIDES, type Both, type Note } from './comparison';

export interface SeriesPair extends Partial<Both<ResultSeries>> {
  labels: Labels;
  /** Other pairs have the same `pairingKey`. */
  isOneOfMany?: true;
}

/** Their values are numbers, which Prometheus 3 respells as it ingests them. */
export const BUCKET_LABELS = ['le', 'quantile'];

export const RESPELLED_NOTE: Note = {
  text: 'Buckets were paired whose `le` or `quantile` differs only in spelling. Prometheus 3 stores `1` as `1.0`, so a matcher on such a value finds it on one side only.',
};

/** Equal for series that are held against each other. */
export function pairingKey(labels: Labels, ignore: readonly string[]): string {
  let own = withoutLabels(labels, ignore);
  for (const name of BUCKET_LABELS) {
    const bound = Object.hasOwn(own, name) ? parseValue(own[name]) : undefined;
    if (bound !== undefined) own = { ...own, [name]: String(bound) };
  }
  return labelsKey(own);
}

export function isRespelled({ left, right }: Partial<Both<ResultSeries>>): boolean {
  return BUCKET_LABELS.some((name) => {
    const [a, b] = [left?.labels[name], right?.labels[name]];
    return !!a && !!b && a !== b && parseValue(a) === (parseValue(b) ?? NaN);
  });
}

/** Selects a series on either side, along with the other buckets of its histogram. */
export function matchersOf(labels: Labels, ignore: readonly string[]): ReadMatcher[] {
  const spared = [...ignore, ...BUCKET_LABELS].filter((name) => name !== METRIC_NAME);
  return Object.entries(withoutLabels(labels, spared)).map(([name, value]) => {
    return { name, op: '=', value };
  });
}

/** Pairs series whose labels are equal but for the ignored ones. Every series is in some pair. */
export function pairSeries(
  answers: Both<readonly ResultSeries[]>,
  ignore: readonly string[],
): SeriesPair[] {
  const groups = new Map<string, Both<ResultSeries[]>>();
  for (const side of SIDES) {
    for (const series of answers[side]) {
      const key = pairingKey(series.labels, ignore);
      const group = groups.get(key) ?? { left: [], right: [] };
      groups.set(key, group);
      group[side].push(series);
    }
  }
  return [...groups.values()].flatMap((group): SeriesPair | SeriesPair[] => {
    const [left, right] = [group.left.at(0), group.right.at(0)];
    if (group.left.length > 1 || group.right.length > 1) {
      return pairAmongMany(group).map((pair) => ({ ...pair, isOneOfMany: true }));
    }
    if (!left || !right) return pairAmongMany(group);
    return { labels: withoutLabels(left.labels, ignore), left, right };
  });
}

/**
 * Ignoring `replica` can leave several series under one key. Those with equal labels pair first;
 * the rest pair in order, and the shorter side's last one stands against all that remain.
 */
function pairAmongMany(group: Both<ResultSeries[]>): SeriesPair[] {
  const unpaired = new Set(group.right);
  const twins = new Map(group.right.map((series) => [labelsKey(series.labels), series]));
  const pairs: SeriesPair[] = [];
  const lefts: ResultSeries[] = [];
  for (const left of group.left) {
    const right = twins.get(labelsKey(left.labels));
    if (right && unpaired.delete(right)) pairs.push({ labels: left.labels, left, right });
    else lefts.push(left);
  }
  const rights = [...unpaired];
  for (const side of [lefts, rights]) side.sort((a, b) => compareLabels(a.labels, b.labels));
  const longer = rights.length > lefts.length ? rights : lefts;
  return pairs.concat(
    longer.map(({ labels }, i) => ({
      labels,
      left: lefts[i] ?? lefts.at(-1),
      right: rights[i] ?? rights.at(-1),
    })),
  );
}

/** The labels which, ignored one at a time, would pair series that are now alone. Best first. */
export function suggestLabels(pairs: readonly SeriesPair[], ignore: readonly string[]): string[] {
  const [lefts, rights] = SIDES.map((side) =>
    pairs.flatMap((pair) => (pair[side] && !(pair.left && pair.right) ? [pair[side].labels] : [])),
  );
  const names = new Set([...lefts, ...rights].flatMap((labels) => Object.keys(labels)));
  const paired = (name: string) => {
    const keyOf = (labels: Labels) => pairingKey(labels, [...ignore, name]);
    const keys = new Set(lefts.map(keyOf));
    return rights.filter((labels) => keys.has(keyOf(labels))).length;
  };
  return [...names]
    .map((name) => ({ name, count: paired(name) }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count)
    .map(({ name }) => name);
}

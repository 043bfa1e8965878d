import { compareLabels, labelsKey, withoutLabels, type Labels } from '../model/labels';
import type { ResultSeries } from '../model/result';
import { SIDES, type Both } from './comparison';

export interface SeriesPair extends Partial<Both<ResultSeries>> {
  labels: Labels;
}

/** Pairs series whose labels are equal but for the ignored ones. Every series is in some pair. */
export function pairSeries(
  answers: Both<readonly ResultSeries[]>,
  ignore: readonly string[],
): SeriesPair[] {
  const groups = new Map<string, Both<ResultSeries[]>>();
  for (const side of SIDES) {
    for (const series of answers[side]) {
      const key = labelsKey(withoutLabels(series.labels, ignore));
      const group = groups.get(key) ?? { left: [], right: [] };
      groups.set(key, group);
      group[side].push(series);
    }
  }
  return [...groups.values()].flatMap((group): SeriesPair | SeriesPair[] => {
    const [left, right] = [group.left.at(0), group.right.at(0)];
    if (!left || !right || group.left.length + group.right.length > 2) return pairAmongMany(group);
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
    const keyOf = (labels: Labels) => labelsKey(withoutLabels(labels, [...ignore, name]));
    const keys = new Set(lefts.map(keyOf));
    return rights.filter((labels) => keys.has(keyOf(labels))).length;
  };
  return [...names]
    .map((name) => ({ name, count: paired(name) }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count)
    .map(({ name }) => name);
}

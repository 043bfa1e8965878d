import { METRIC_NAME, type Labels } from '../model/labels';
import type { SeriesSet } from '../model/scan';

/** A label's value that many of the changed series have. */
export interface SharedLabel {
  name: string;
  value: string;
  /** How many of them have it. */
  count: number;
}

/** Past this many values of labels, further ones are taken to be rare. */
const MOST_COUNTED = 50_000;
const MOST_SHARED = 4;

const keyOf = (name: string, value: string) => `${name.length}:${name}${value}`;

/** Counts how common each value is, so that one which all series have is not taken for a clue. */
export class LabelCensus {
  private readonly counts = new Map<string, number>();
  private total = 0;

  add(set: SeriesSet): void {
    this.total += set.count;
    for (const name of set.labelNames) {
      if (name === METRIC_NAME) continue;
      const { codes, values } = set.column(name);
      const uses = new Uint32Array(values.length);
      for (let i = 0; i < codes.length; i++) uses[codes[i]]++;
      for (let code = 1; code < uses.length; code++) {
        if (uses[code] === 0) continue;
        const key = keyOf(name, values[code]);
        const known = this.counts.get(key);
        if (known || this.counts.size < MOST_COUNTED)
          this.counts.set(key, (known ?? 0) + uses[code]);
      }
    }
  }

  /** What a third or more of these series share, where that is half as much again as chance gives. */
  sharedBy(changed: readonly Labels[]): SharedLabel[] {
    const found = new Map<string, SharedLabel>();
    for (const [name, value] of changed.flatMap((labels) => Object.entries(labels))) {
      const key = keyOf(name, value);
      if (name !== METRIC_NAME)
        found.set(key, { name, value, count: (found.get(key)?.count ?? 0) + 1 });
    }
    const byChance = (key: string) => (changed.length * (this.counts.get(key) ?? 0)) / this.total;
    return [...found]
      .filter(([key, { count }]) => count >= Math.max(2, changed.length / 3, 1.5 * byChance(key)))
      .sort(([a, one], [b, other]) => other.count - one.count || byChance(a) - byChance(b))
      .slice(0, MOST_SHARED)
      .map(([, shared]) => shared);
  }
}

import { compareText, type Labels } from '../../model/labels';
import { sortDictionary } from '../batch/dictionary';
import { sequence } from '../batch/order';
import { basesOf, type LabelSets } from './label-sets';

/** About what an entry in a map weighs, beyond its key's characters. */
const ENTRY_BYTES = 80;

/** Numbers distinct sets of labels as they come. */
export class SetsBuilder {
  bytes = 0;
  private readonly pairsByName = new Map<string, Map<string, number>>();
  private pairCount = 0;
  private readonly sets = new Map<string, number>();
  private readonly starts = [0];
  private readonly pairs: number[] = [];

  /** A number for a label, to give to `add`. The value must not be empty. */
  pair(name: string, value: string): number {
    let byValue = this.pairsByName.get(name);
    if (!byValue) this.pairsByName.set(name, (byValue = new Map<string, number>()));
    let pair = byValue.get(value);
    if (pair === undefined) {
      byValue.set(value, (pair = this.pairCount++));
      this.bytes += value.length + ENTRY_BYTES;
    }
    return pair;
  }

  /** The number of the set that has these pairs, which it puts in order. */
  add(pairs: number[]): number {
    const key = pairs.sort((a, b) => a - b).join();
    let set = this.sets.get(key);
    if (set === undefined) {
      this.sets.set(key, (set = this.sets.size));
      this.starts.push(this.pairs.push(...pairs));
      this.bytes += key.length + 8 * pairs.length + ENTRY_BYTES;
    }
    return set;
  }

  addLabels(labels: Labels): number {
    const present = Object.entries(labels).filter(([, value]) => value !== '');
    return this.add(present.map(([name, value]) => this.pair(name, value)));
  }

  finish(): LabelSets {
    const byName = [...this.pairsByName].sort(([a], [b]) => compareText(a, b));
    const moved = new Uint32Array(this.pairCount);
    let base = 0;
    const dictionaries = byName.map(([, byValue]) => {
      const { values, codes } = sortDictionary([...byValue.keys()], sequence(byValue.size));
      let i = 0;
      for (const pair of byValue.values()) moved[pair] = base + codes[i++];
      base += values.length;
      return values;
    });
    const starts = new Uint32Array(this.starts);
    const pairs = new Uint32Array(this.pairs).map((pair) => moved[pair]);
    for (let set = 1; set < starts.length; set++)
      pairs.subarray(starts[set - 1], starts[set]).sort();
    const names = byName.map(([name]) => name);
    return { names, dictionaries, bases: basesOf(dictionaries), starts, pairs };
  }
}

import { positionOf } from '../../index/dictionary';
import { compareText, putLabel, type Labels } from '../../model/labels';
import type { TagColumn } from '../../model/rows';
import { mergeDictionaries } from '../batch/dictionary';
import { lowerBound, rankCodes } from '../batch/order';

/**
 * Many sets of labels, each a list of numbers. A number stands for a pair of a name and a value, and
 * numbers sort as their pairs do. A set costs what its own labels do, however many names others have.
 */
export interface LabelSets {
  /** Sorted. */
  names: readonly string[];
  /** For each name, its sorted values, with '' first. */
  dictionaries: readonly (readonly string[])[];
  /** A pair is its name's base plus its value's code, and so never 0. One more ends the last name. */
  bases: Uint32Array;
  /** Set i is `pairs[starts[i]…starts[i + 1])`, which ascend. */
  starts: Uint32Array;
  pairs: Uint32Array;
}

export const countOf = ({ starts }: LabelSets): number => starts.length - 1;

/** The position of a name in `names`, or -1. */
export function findName({ names }: LabelSets, name: string): number {
  const position = positionOf(names, name);
  return Number.isInteger(position) ? position : -1;
}

export const nameOfPair = (bases: Uint32Array, pair: number): number => lowerBound(bases, pair) - 1;

export function basesOf(dictionaries: LabelSets['dictionaries']): Uint32Array {
  const bases = new Uint32Array(dictionaries.length + 1);
  dictionaries.forEach(({ length }, name) => (bases[name + 1] = bases[name] + length));
  return bases;
}

/** The code of a set's value for the name at that position; 0 if it has none. */
export function codeIn({ bases, starts, pairs }: LabelSets, set: number, name: number): number {
  const base = bases[name];
  for (let i = starts[set], end = starts[set + 1]; i < end; i++) {
    if (pairs[i] > base) return pairs[i] < bases[name + 1] ? pairs[i] - base : 0;
  }
  return 0;
}

export function labelsOf(sets: LabelSets, set: number): Labels {
  const { names, dictionaries, bases, starts, pairs } = sets;
  const labels = {};
  for (let i = starts[set]; i < starts[set + 1]; i++) {
    const name = nameOfPair(bases, pairs[i]);
    putLabel(labels, names[name], dictionaries[name][pairs[i] - bases[name]]);
  }
  return labels;
}

/** The columns must have distinct names, and sorted values. */
export function setsOfColumns(columns: readonly TagColumn[], count: number): LabelSets {
  const sorted = columns.toSorted((a, b) => compareText(a.name, b.name));
  const dictionaries = sorted.map(({ values }) => values);
  const bases = basesOf(dictionaries);
  // Each entry counts its set's pairs, then says where they start, and at last where they end.
  const ends = new Uint32Array(count + 2);
  for (const { codes } of sorted) for (let i = 0; i < count; i++) if (codes[i]) ends[i + 2]++;
  for (let i = 2; i < ends.length; i++) ends[i] += ends[i - 1];
  const pairs = new Uint32Array(ends[count + 1]);
  sorted.forEach(({ codes }, name) => {
    for (let i = 0; i < count; i++) if (codes[i]) pairs[ends[i + 1]++] = bases[name] + codes[i];
  });
  const names = sorted.map(({ name }) => name);
  return { names, dictionaries, bases, starts: ends.subarray(0, -1), pairs };
}

export function columnsOfSets(sets: LabelSets): TagColumn[] {
  const { names, dictionaries, bases, starts, pairs } = sets;
  const columns = names.map((name, i) => ({
    name,
    values: dictionaries[i],
    codes: new Uint32Array(countOf(sets)),
  }));
  for (let set = 0, i = 0; i < pairs.length; i++) {
    while (i >= starts[set + 1]) set++;
    const name = nameOfPair(bases, pairs[i]);
    columns[name].codes[set] = pairs[i] - bases[name];
  }
  return columns;
}

/** The sets `picked[i]`, each joined with `winning[i]`, whose labels replace those of the same name. */
export function pickSets(sets: LabelSets, picked: Uint32Array, winning?: Uint32Array): LabelSets {
  const { bases, starts, pairs } = sets;
  let room = 0;
  for (let i = 0; i < picked.length; i++) {
    room += starts[picked[i] + 1] - starts[picked[i]];
    if (winning) room += starts[winning[i] + 1] - starts[winning[i]];
  }
  const joined = new Uint32Array(room);
  const ends = new Uint32Array(picked.length + 1);
  let at = 0;
  for (let i = 0, name = 0; i < picked.length; i++) {
    let next = starts[picked[i]];
    const end = starts[picked[i] + 1];
    const last = winning ? starts[winning[i] + 1] : 0;
    for (let j = winning ? starts[winning[i]] : 0; j < last; j++) {
      const pair = pairs[j];
      if (pair < bases[name] || pair >= bases[name + 1]) name = nameOfPair(bases, pair);
      while (next < end && pairs[next] < bases[name]) joined[at++] = pairs[next++];
      if (next < end && pairs[next] < bases[name + 1]) next++;
      joined[at++] = pair;
    }
    while (next < end) joined[at++] = pairs[next++];
    ends[i + 1] = at;
  }
  return withoutUnused({ ...sets, starts: ends, pairs: joined.subarray(0, at) });
}

/** Drops the names and values that no set has, so that no later step pays for them. */
function withoutUnused(sets: LabelSets): LabelSets {
  const total = sets.bases[sets.names.length];
  const { codes: pairs, distinct } = rankCodes(sets.pairs, total);
  if (distinct.length === total - sets.names.length) return sets;
  const names: string[] = [];
  const dictionaries: string[][] = [];
  const moved = new Uint32Array(distinct.length);
  for (let i = 0; i < distinct.length;) {
    const name = nameOfPair(sets.bases, distinct[i]);
    const values = [''];
    names.push(sets.names[name]);
    for (; i < distinct.length && distinct[i] < sets.bases[name + 1]; i++) {
      values.push(sets.dictionaries[name][distinct[i] - sets.bases[name]]);
      moved[i] = i + names.length;
    }
    dictionaries.push(values);
  }
  for (let i = 0; i < pairs.length; i++) pairs[i] = moved[pairs[i]];
  return { names, dictionaries, bases: basesOf(dictionaries), starts: sets.starts, pairs };
}

/** The sets of each in turn, under common dictionaries. */
export function concatSets(all: readonly LabelSets[]): LabelSets {
  if (all.length === 1) return all[0];
  const holders = new Map<string, { own: number; name: number }[]>();
  all.forEach(({ names }, own) =>
    names.forEach((text, name) => {
      const known = holders.get(text);
      if (known) known.push({ own, name });
      else holders.set(text, [{ own, name }]);
    }),
  );
  const moves = all.map(({ bases }) => new Uint32Array(bases[bases.length - 1]));
  const names = [...holders.keys()].sort(compareText);
  let base = 0;
  const dictionaries = names.map((text) => {
    const held = holders.get(text) ?? [];
    const merged = mergeDictionaries(held.map(({ own, name }) => all[own].dictionaries[name]));
    held.forEach(({ own, name }, i) => {
      const [move, from, codes] = [moves[own], all[own].bases[name], merged.renumbered[i]];
      for (let code = 0; code < codes.length; code++) move[from + code] = base + codes[code];
    });
    base += merged.values.length;
    return merged.values;
  });

  const starts = new Uint32Array(all.reduce((sum, sets) => sum + countOf(sets), 1));
  const pairs = new Uint32Array(all.reduce((sum, sets) => sum + sets.pairs.length, 0));
  let [set, at] = [0, 0];
  all.forEach((sets, own) => {
    for (let i = 1; i < sets.starts.length; i++) starts[++set] = at + sets.starts[i];
    for (let i = 0; i < sets.pairs.length; i++) pairs[at++] = moves[own][sets.pairs[i]];
  });
  return { names, dictionaries, bases: basesOf(dictionaries), starts, pairs };
}

export function areSameSets(a: LabelSets, b: LabelSets): boolean {
  return (
    areSame(a.starts, b.starts) &&
    areSame(a.pairs, b.pairs) &&
    areSameTexts(a.names, b.names) &&
    a.dictionaries.every((values, name) => areSameTexts(values, b.dictionaries[name]))
  );
}

function areSame(a: Uint32Array, b: Uint32Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function areSameTexts(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((text, i) => text === b[i]);
}

import { compareText } from '../../model/labels';
import { sequence, takeCodes } from './order';
import { sortTexts } from './sort-texts';

/** Codes into distinct values that ascend from ''. */
interface Coded {
  values: readonly string[];
  codes: Uint32Array;
}

/** Sorts a dictionary, drops the values that no code uses, and renumbers the codes. */
export function sortDictionary(values: readonly string[], codes: Uint32Array): Coded {
  const renumbered = new Uint32Array(values.length);
  for (let i = 0; i < codes.length; i++) renumbered[codes[i]] = 1;
  const used = sequence(values.length).filter((code) => renumbered[code] === 1);
  const repeats = sortTexts(values, used);
  const sorted = [''];
  for (let i = 0; i < used.length; i++) {
    if (i === 0 ? values[used[i]] !== '' : !repeats[i]) sorted.push(values[used[i]]);
    renumbered[used[i]] = sorted.length - 1;
  }
  return { values: sorted, codes: takeCodes(renumbered, codes) };
}

/** The union of sorted dictionaries, and for each of them what its codes become. */
export function mergeDictionaries(dictionaries: readonly (readonly string[])[]): {
  values: readonly string[];
  renumbered: Uint32Array[];
} {
  if (dictionaries.length === 1) {
    return { values: dictionaries[0], renumbered: [sequence(dictionaries[0].length)] };
  }
  const half = dictionaries.length >> 1;
  const sides = [dictionaries.slice(0, half), dictionaries.slice(half)].map(mergeDictionaries);
  const [left, right] = sides.map((side) => side.values);
  const moves = [new Uint32Array(left.length), new Uint32Array(right.length)];
  const values: string[] = [];
  for (let i = 0, j = 0; i < left.length || j < right.length;) {
    let order = i === left.length ? 1 : j === right.length ? -1 : 0;
    if (order === 0 && left[i] !== right[j]) order = compareText(left[i], right[j]);
    const code = values.push(order <= 0 ? left[i] : right[j]) - 1;
    if (order <= 0) moves[0][i++] = code;
    if (order >= 0) moves[1][j++] = code;
  }
  const renumbered = sides.flatMap((side, s) => {
    for (const codes of side.renumbered) {
      for (let i = 0; i < codes.length; i++) codes[i] = moves[s][codes[i]];
    }
    return side.renumbered;
  });
  return { values, renumbered };
}

import { DictionaryUnion } from '../../model/dictionary-union';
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
  const union = new DictionaryUnion(sides[0].values, sides[1].values);
  union.advance();
  const { values, renumbered: moves } = union;
  const renumbered = sides.flatMap((side, s) => {
    for (const codes of side.renumbered) {
      for (let i = 0; i < codes.length; i++) codes[i] = moves[s][codes[i]];
    }
    return side.renumbered;
  });
  return { values, renumbered };
}

import { firstWhere } from '../model/bisect';
import { compareText } from '../model/labels';
import type { TextFilter } from '../model/scan';

/** Distinct values in the order of `compareText`. A value's code is its position. */
export type Dictionary = readonly string[];

/** The code of a value. One that is absent falls halfway between its neighbours' codes. */
export function positionOf(dictionary: Dictionary, value: string): number {
  const at = firstWhere(0, dictionary.length, (i) => compareText(dictionary[i], value) >= 0);
  return dictionary[at] === value ? at : at - 0.5;
}

const known = new WeakMap<TextFilter, WeakMap<Dictionary, Uint32Array>>();

/**
 * The codes that pass a filter, ascending; not to be written. Literals are looked up. Any other
 * filter sees each value once, however often it is asked about the same dictionary.
 */
export function matchingCodes(dictionary: Dictionary, filter: TextFilter): Uint32Array {
  if (filter.literals) {
    const positions = filter.literals.map((value) => positionOf(dictionary, value));
    return Uint32Array.from(new Set(positions.filter(Number.isInteger))).sort();
  }
  const byDictionary = known.get(filter) ?? new WeakMap<Dictionary, Uint32Array>();
  const codes = byDictionary.get(dictionary) ?? testEach(dictionary, filter);
  known.set(filter, byDictionary.set(dictionary, codes));
  return codes;
}

function testEach(dictionary: Dictionary, filter: TextFilter): Uint32Array {
  const codes = new Uint32Array(dictionary.length);
  let count = 0;
  for (let code = 0; code < dictionary.length; code++) {
    if (filter.matches(dictionary[code])) codes[count++] = code;
  }
  return codes.slice(0, count);
}

/** Tests only the values that are asked about, each once: 1 for a match, else 0. */
export function testOnce(values: readonly string[], filter: TextFilter): (code: number) => number {
  const outcomes = new Uint8Array(values.length);
  return (code) => (outcomes[code] ||= filter.matches(values[code]) ? 2 : 1) - 1;
}

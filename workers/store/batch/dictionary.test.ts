import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeDictionaries, sortDictionary } from './dictionary';
import { sequence } from './order';

const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const sorted = (texts) => [...new Set(['', ...texts])].sort(byBytes);
const text = fc.string({ unit: fc.constantFrom('a', 'b', 'ÿ', 'Ā', '\uffee', '𝒜'), maxLength: 5 });
const texts = fc.array(text, { maxLength: 300, size: 'max' });

test('a dictionary sorts by UTF-8 bytes, and each code keeps its text', () => {
  fc.assert(
    fc.property(texts, (list) => {
      const { values, codes } = sortDictionary([...list, 'unused'], sequence(list.length));
      expect(values).toEqual(sorted(list));
      expect(Array.from(codes, (code) => values[code])).toEqual(list);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('merged dictionaries keep the text of each code', () => {
  fc.assert(
    fc.property(fc.array(texts.map(sorted), { minLength: 1, maxLength: 5 }), (lists) => {
      const { values, renumbered } = mergeDictionaries(lists);
      expect(values).toEqual(sorted(lists.flat()));
      expect(renumbered.map((codes) => Array.from(codes, (code) => values[code]))).toEqual(lists);
    }),
    { seed: 2, numRuns: 30 },
  );
});

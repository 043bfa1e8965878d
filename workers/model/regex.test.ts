import fc from 'fast-check';
import { RE2JS } from 're2js';
import { describe, expect, it } from 'vitest';
import { compileRegex, compileReplacer, escapeRegex } from './regex';
import { simpleFilter } from './regex-shortcuts';
import { regexSize } from './regex-syntax';

const textOf = (pieces: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));

describe('compileRegex', () => {
  it.each([
    ['^*.api.*', '/api/v1', true],
    ['(?i)straße', 'STRAßE', true],
    ['a', 'ab', false],
    ['a|b[0-9]', 'b1', true],
    ['a.b', 'a\nb', true],
    ['[[:alpha:]]\\pN\\Q.\\E', 'x٣.', true],
  ])('%s on %j is %s', (pattern, text, expected) => {
    expect(compileRegex(pattern).matches(text)).toBe(expected);
  });

  it('can search, and can stop the dot at a newline', () => {
    expect(compileRegex('b', { anchored: false }).matches('abc')).toBe(true);
    expect(compileRegex('a.b', { dotAll: false }).matches('a\nb')).toBe(false);
  });

  it('does not backtrack', () => {
    expect(compileRegex('(a+)+b').matches('a'.repeat(50_000))).toBe(false);
  });

  it('lists literal alternatives', () => {
    expect(compileRegex('(a\\.b|c|c|)').literals).toEqual(['a.b', 'c', '']);
    expect(compileRegex('a|b.*').literals).toBeUndefined();
  });

  it.each([
    ['(a', 'missing closing )'],
    ['*a', 'write .*'],
    ['a(?!b)', 'no lookaround'],
    ['a{1001}', 'invalid repeat count'],
    [`(${'a'.repeat(100)}){1000}`, 'over 100,000 characters'],
  ])('refuses %s', (pattern, message) => {
    expect(() => compileRegex(pattern)).toThrow(message);
  });

  it('takes shortcuts that agree with the engine', () => {
    const plain = ['a', 'b', '😀', '\n', '|', '.*', '.+', '\\.', '\\\\'];
    const patterns = textOf([...plain, ...plain, ...plain, '(', '(?:', ')', '\\', '?', '*'], 6);
    const texts = fc.array(textOf(['a', 'b', '😀', '\n', '.', '\\'], 4), { minLength: 20 });
    let shortcuts = 0;
    const agrees = fc.property(patterns, fc.boolean(), texts, (pattern, dotAll, samples) => {
      const filter = simpleFilter(pattern, dotAll);
      if (!filter) return;
      shortcuts++;
      const regex = RE2JS.compile(pattern, dotAll ? RE2JS.DOTALL : 0);
      expect(samples.map(filter.matches)).toEqual(samples.map((text) => regex.testExact(text)));
    });
    fc.assert(agrees, { seed: 1, numRuns: 3000 });
    expect(shortcuts).toBeGreaterThan(1000);
  });
});

it.each([
  ['(.*):(\\d+)', '$2 on $1', 'db:5432', '5432 on db'],
  ['(?P<host>[a-z]+).*', '${host}x $hostx $$1 $', 'db1', 'dbx  $1 $'],
  ['(a)|(b)', '[$1][$2][$3][$0][$01][$constructor]', 'b', '[][b][][b][][]'],
  ['(a|ab)', '$1', 'ab', 'ab'],
  ['a', 'x', 'ab', undefined],
])('replaces %s by %s in %s', (pattern, template, text, expected) => {
  expect(compileReplacer(pattern, template)(text)).toBe(expected);
});

it.each([
  ['ab{3}', 4],
  ['(a(bc){2}){2,3}d', 34],
  ['[)(]{2,}', 8],
  ['\\x{1000}\\{9}\\Q{9}\\E', 19],
])('sizes %s as %d', (pattern, size) => {
  expect(regexSize(pattern)).toBe(size);
});

it('takes a \\Q without its \\E only where that is allowed', () => {
  expect(compileRegex('\\Qa.').matches('a.')).toBe(true);
  expect(() => compileRegex('\\Qa.', { openQuote: false })).toThrow('close the \\Q');
  expect(() => compileReplacer('\\Qa.', '')).toThrow('close the \\Q');
  expect(compileReplacer('\\\\Q\\Q.\\E', 'x')('\\Q.')).toBe('x');
});

it('escapes every character that has a meaning', () => {
  const text = 'a\\.+*?()|[]{}^$';
  expect(compileRegex(escapeRegex(text)).literals).toEqual([text]);
});

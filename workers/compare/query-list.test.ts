import { expect, test } from 'vitest';
import { readQueryList, writeQueryList } from './comparison';

test.each([
  ['as written', 'sum(\n  a\n)\n# why\nb\n', ['sum(\n  a\n)', 'b']],
  ['indented as a whole', '  sum(\n    a\n  )\n  b\n', ['sum(\n    a\n  )', 'b']],
  ['with old Mac line ends', 'a\rb\r', ['a', 'b']],
  ['of comments alone', '# none\n\n', []],
])('reads a list %s', (_, text, queries) => {
  expect(readQueryList(text).map(({ query }) => query)).toEqual(queries);
});

test('takes the comment just above a query for its title, and writes it back', () => {
  const queries = [{ query: 'sum(\n  a\n  )', title: 'Load' }, { query: 'b' }];
  expect(readQueryList('# Checks\n\n# Load\nsum(\n  a\n  )\n# Stray\n\nb')).toEqual(queries);
  const flush = [{ query: 'a\n/\nb', title: 'Two\nlines' }];
  expect(readQueryList(writeQueryList(flush))).toEqual([
    { query: 'a\n  /\n  b', title: 'Two lines' },
  ]);
});

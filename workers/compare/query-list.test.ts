import { expect, test } from 'vitest';
import { readQueryList } from './comparison';

test.each([
  ['as written', 'sum(\n  a\n)\n# why\nb\n', ['sum(\n  a\n)', 'b']],
  ['indented as a whole', '  sum(\n    a\n  )\n  b\n', ['sum(\n    a\n  )', 'b']],
  ['with old Mac line ends', 'a\rb\r', ['a', 'b']],
  ['of comments alone', '# none\n\n', []],
])('reads a list %s', (_, text, queries) => {
  expect(readQueryList(text)).toEqual(queries);
});

import { expect, it } from 'vitest';
import { isKind } from '../../model/errors';
import { seededRandom } from '../../model/random';
import { format } from './format';
import { parse } from './parse';
import { MAX_DEPTH } from './query-text';
import { LATEST, randomTokens } from './testing/random-query';

it.each([
  ['SUM(a{z="1",b=~`\\d`})BY(x,"y.z")', 'sum by (x, "y.z") (a{b=~"\\\\d",z="1"})'],
  ['{"a.b",\'c d\'="e"}', '{"c d"="e",__name__="a.b"}'],
  ['a[90] offset 0 @ 1 anchored', 'a[1m30s] anchored @ 1.000'],
  ['a[60s*2+step():0.0001] offset -(1h)', 'a[1m * 2 + step():0.0001] offset -(1h)'],
  ['1e6 + 90m - 0x10', '1000000 + 1h30m - 16'],
  ['inf ^ inf', 'Inf ^ +Inf'],
  ['a+ignoring()group_left fill(0)b', 'a + ignoring () group_left () fill (0) b'],
  ['# above\n  a  # beside  \r\n# below', '# above\na # beside\n# below'],
  ['a{b="#", # why\n c="d"}*2', '# why\na{b="#",c="d"} * 2'],
  [
    'sum(a) # errors\n/ # over\nsum(\n# all\nb)',
    '  sum(a) # errors\n/ # over\n  sum(\n    # all\n    b\n  )',
  ],
  ['topk(3, # few\n a)', 'topk(\n  3, # few\n  a\n)'],
])('formats %j', (text, expected) => {
  expect(format(text)).toBe(expected);
});

/** The tree, without what formatting may change. Undefined for a query that is not valid. */
function meaningOf(text: string): unknown {
  const essentials = (key: string, value: unknown): unknown => {
    if (key === 'span' || key === 'hasUnits') return undefined;
    if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value);
    if (key !== 'matchers' || !Array.isArray(value)) return value;
    return value.map((matcher) => JSON.stringify(matcher, essentials)).sort();
  };
  try {
    return JSON.parse(JSON.stringify(parse(text), essentials));
  } catch (error) {
    if (isKind(error, 'parse')) return undefined;
    throw error;
  }
}

it('keeps the tree and the comments, and changes nothing the second time', () => {
  const commentsIn = (text: string) => text.match(/# note \d+/g);
  const random = seededRandom(1);
  let valid = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const gap = (i: number) =>
      random() < (seed % 4) / 20 ? `${random() < 0.5 ? '\n' : ' '}# note ${i}\n` : ' ';
    const text = randomTokens(LATEST, seed).reduce(
      (all, token, i) => all + token + gap(i + 1),
      gap(0),
    );
    const meaning = meaningOf(text);
    if (!meaning) continue;
    valid++;
    const formatted = format(text);
    expect(meaningOf(formatted), text).toEqual(meaning);
    expect(commentsIn(formatted), text).toEqual(commentsIn(text));
    expect(format(formatted), text).toBe(formatted);
  }
  expect(valid).toBeGreaterThan(900);
});

it('formats the deepest expression', () => {
  const text = `${'abs('.repeat(MAX_DEPTH - 1)}a${')'.repeat(MAX_DEPTH - 1)}`;
  expect(format(text).replace(/\s/g, '')).toBe(text);
});

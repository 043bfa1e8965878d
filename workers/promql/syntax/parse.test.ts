import { describe, expect, it } from 'vitest';
import { isKind } from '../../model/errors';
import { dialectOf } from '../dialect';
import { childrenOf, type Expr } from './ast';
import { parse, parseSelector } from './parse';
import { MAX_DEPTH, MAX_LENGTH } from './query-text';

/** The text again, with brackets around everything that has operands. */
function bracketed(text: string, expr: Expr = parse(text)): string {
  let shown = '';
  let at = expr.span.from;
  for (const child of childrenOf(expr)) {
    shown += text.slice(at, child.span.from) + bracketed(text, child);
    at = child.span.to;
  }
  return shown ? `‹${shown}${text.slice(at, expr.span.to)}›` : text.slice(at, expr.span.to);
}

/** The error's message, and the text that its span covers. */
function faultOf(text: string, version?: string): [message: string, marked: string] {
  try {
    parse(text, dialectOf(version));
  } catch (error) {
    if (!isKind(error, 'parse')) throw error;
    return [error.message, text.slice(error.detail.span?.from, error.detail.span?.to)];
  }
  throw new Error(`${text} parsed`);
}

it.each([
  '‹a or ‹b and ‹c == ‹d + ‹e * ‹f ^ g››››››',
  '‹‹‹a - b› + c› unless d›',
  '‹2 ^ ‹3 ^ 4››',
  '‹-‹1 ^ 2››',
  '‹‹-a› * b›',
  '‹‹a ^ ‹-b›› atan2 c›',
  '‹a + b offset 5m›',
  '‹a offset -2 ^ 2›',
  '‹a offset (1m) + b›',
  '‹‹a </ 1› >/ ‹2 + 3››',
  '‹a * on (x) group_left (y) ‹(b)››',
  '‹‹and and and› or or›',
  '‹offset offset 1m + sum›',
  '‹‹fill + fill› + fill (1) fill_left›',
  '‹sum by (by, on, offset) (by{bool="", inf=""})›',
  '‹a # one\n AND # two\n b›',
])('binds %s', (expected) => {
  expect(bracketed(expected.replace(/[‹›]/g, ''))).toBe(expected);
});

it.each([
  ['2.', 2],
  ['.5e+1', 5],
  ['-0x1e', -30],
  ['010', 8],
  ['09', 9],
  ['1_000.5', 1000.5],
  ['1h30m', 5400],
  ['1001ms', 1.001],
  ['-iNf', -Infinity],
  ['nan', NaN],
  [String.raw`"\t\"\u00e9\xc3\xa9\101"`, '\t"ééA'],
  [String.raw`'\''`, "'"],
  ['`\\d\n`', '\\d\n'],
])('reads the literal %s', (text, value) => {
  expect(parse(text)).toMatchObject({ value });
});

it.each([
  ['a:b[5m] @ 1.2345 offset -1m', { range: { seconds: 300 }, at: 1235, offset: { seconds: -60 } }],
  ['a[1m] SMOOTHED @ end()', { type: 'matrix', extend: 'smoothed', at: 'end' }],
  ['a[1h:]', { kind: 'subquery', range: { seconds: 3600 } }],
  ['a[range():Step()]', { range: { kind: 'range' }, step: { kind: 'step' } }],
  ['a[1m+2*max_of(1,2)]', { range: { op: '+', right: { op: '*', right: { op: 'max_of' } } } }],
  ['{"a.b", "c d"!~"e",}', { matchers: [{ name: '__name__', value: 'a.b' }, { name: 'c d' }] }],
  ['TopK(3, a) without ("x.y",)', { op: 'topk', parameter: { value: 3 }, grouping: ['x.y'] }],
  ['a > bool ignoring (x) group_right b', { bool: true, matching: { on: false, group: 'right' } }],
  ['a + fill_right(-Inf) fill_left(1) b', { matching: { fillLeft: 1, fillRight: -Infinity } }],
  ['info(a, {b=~".*"})', { name: 'info', type: 'vector' }],
  ['min_of(1, time()) * 2', { type: 'scalar' }],
])('builds %s', (text, expected) => {
  expect(parse(text)).toMatchObject(expected);
});

it.each([
  [' # nothing', '', 'no expression'],
  ['sum(rate(a[5m])', '(', '1:4: parse error: unclosed "("'],
  ['rate(a[5m)', ')', 'close the "[" at 1:7'],
  ['a)', ')', 'no bracket is open'],
  ['a{b="c}', '"c}', 'unterminated string'],
  ['a +\n  * b', '*', '2:3: parse error: unexpected "*"; expected an expression'],
  ['a +', '', 'unexpected end of input'],
  ['a b', 'b', 'expected an operator'],
  ['a{b=c}', 'c', 'goes in quotes'],
  ['a{b="c" d="e"}', 'd', 'expected "," or "}"'],
  ['a[$__interval]', '$', 'dashboard variables'],
  ['http.requests', '.requests', '{"http.requests"}'],
  ['a = 1', '=', 'compare with =='],
  ['abs(a,)', ')', 'remove the comma'],
  ['a[5min]', '5min', 'bad number or duration'],
  ['a[1.5h]', '1.5h', 'bad number or duration'],
  ['1__0', '1__0', 'bad number'],
  ['a[0]', '0', 'greater than 0'],
  ['a[300y]', '300y', 'out of range'],
  ['a[1m/0]', '0', 'division by zero'],
  ['a[time()]', 'time()', 'can call only'],
  [String.raw`a{b=~"\d"}`, '\\d', 'backticks'],
  ['a{b=~"("}', 'b=~"("', 'missing closing )'],
  ['{a=~".*"}', '{a=~".*"}', 'non-empty matcher'],
  ['a{__name__="b"}', '__name__="b"', 'set twice'],
  ['a{b:c="d"}', 'b:c', 'goes in quotes'],
  ['on', 'on', '{__name__="on"}'],
  ['sum by ("") (a)', '""', 'invalid label name'],
  ['rtae(a[1m])', 'rtae', 'did you mean rate?'],
  ['constructor(a)', 'constructor', 'unknown function'],
  ['holt_winters(a[1m], 1, 1)', 'holt_winters', 'double_exponential_smoothing'],
  ['rate(a)', 'a', 'add a range'],
  ['rate(sum(a))', 'sum(a)', 'add a subquery'],
  ['rate(a[1m]) by (b)', 'by (b)', 'takes no grouping'],
  ['round()', 'round()', 'expected 1 to 2 arguments'],
  ['topk(a)', 'topk(a)', 'expected 2 arguments'],
  ['label_join(a, "b", "", 1)', '1', 'expected type string'],
  ['info(a, b)', 'b', 'label selectors only'],
  ['a * b[5m:1m]', 'b[5m:1m]', 'got range vector'],
  ['-"a"', '"a"', 'got string'],
  ['1 > 2', '>', 'bool modifier'],
  ['a + bool b', 'bool', 'only be used on comparison'],
  ['a and 1', '1', 'vector(…)'],
  ['a or on (b) group_left c', 'group_left', 'no grouping'],
  ['a or fill(0) b', 'fill(0)', 'no fill'],
  ['a + on (b) 1', 'on (b)', 'between instant vectors'],
  ['a + fill(0) fill_left(1) b', 'fill_left(1)', 'only one fill'],
  ['a * on (b) group_left (b) c', 'group_left (b)', 'must not occur in both'],
  ['(a)[1m]', '[1m]', 'write a subquery'],
  ['a offset 1m[1m]', '[1m]', 'range comes before'],
  ['a[1m][1m:]', 'a[1m]', 'in subquery'],
  ['sum(a) offset 1m', ' offset 1m', 'must follow a selector'],
  ['a offset 1m offset 2m', '2m', 'multiple times'],
  ['a @ 0 @ 2', '2', 'multiple times'],
  ['a @ Inf', 'Inf', 'out of bounds'],
  ['a[1m:] anchored', 'anchored', 'must follow a selector'],
  ['a[1m] anchored smoothed', 'smoothed', 'together'],
])('refuses %j', (text, marked, message) => {
  expect(faultOf(text)).toEqual([expect.stringContaining(message), marked]);
});

describe('dialects', () => {
  it.each([
    ['a[60]', '2.54'],
    ['a * 1m', '2.54'],
    ['limitk(1, a)', '2.54'],
    ['{"a"}', '3.0'],
    ['a offset --1m', '3.4'],
    ['double_exponential_smoothing(a[1m], 0.5, 0.5)', '3.0'],
    ['a[1m + 2m]', '3.4'],
    ['a smoothed', '3.7'],
    ['a + fill(0) b', '3.10'],
    ['a </ 1', '3.11'],
  ])('%s needs %s', (text, since) => {
    expect(faultOf(text, '2.42')[0]).toContain(`needs Prometheus ${since} or later`);
    expect(parse(text, dialectOf(since))).toEqual(parse(text));
  });

  it('has holt_winters before 3.0', () => {
    expect(parse('holt_winters(a[1m] offset -1m, 0.5, 0.5)', dialectOf('2')).kind).toBe('call');
  });
});

describe('limits', () => {
  const SHAPES: Record<string, (n: number) => string> = {
    parentheses: (n) => `${'('.repeat(n)}a${')'.repeat(n)}`,
    calls: (n) => `${'abs('.repeat(n)}a${')'.repeat(n)}`,
    signs: (n) => `${'-'.repeat(n)}a`,
    sums: (n) => `${'metric + '.repeat(n)}a`,
    'sums in a call': (n) => `abs(${'metric + '.repeat(n)}a) * 2`,
    powers: (n) => `${'a^'.repeat(n)}a`,
    durations: (n) => `a[${'1+'.repeat(n)}1]`,
  };

  it.each(Object.entries(SHAPES))('bounds the depth of %s', (_, shape) => {
    expect(parse(shape(MAX_DEPTH - 3)).span.from).toBe(0);
    for (const depth of [MAX_DEPTH, 700, 10_000]) {
      expect(faultOf(shape(depth))[0]).toContain('levels deep');
    }
  });

  it('bounds the size of all regexes together', () => {
    const large = `"(${'x'.repeat(60)}){1000}"`;
    const replace = (operand: string) => `label_replace(${operand}, "b", "", "b", (${large}))`;
    expect(parse(replace('a')).kind).toBe('call');
    expect(faultOf(replace(replace('a')))[0]).toContain('regexes come to over 100,000');
    expect(faultOf(`${replace('a')} + a{b!~${large}}`)[0]).toContain('regexes come to over');
  });

  it('bounds the length, but not the number of matchers', () => {
    expect(faultOf('a'.repeat(MAX_LENGTH + 1))[0]).toContain('limit is 100000');
    expect(faultOf(`"${'\\"'.repeat(49_000)}`)[0]).toContain('unterminated');
    expect(parseSelector(`{${'a="b",'.repeat(5000)}}`)).toHaveLength(5000);
  });
});

it('takes nothing but a selector where one is asked for', () => {
  expect(parseSelector('a{b!="c"}').map(({ value }) => value)).toEqual(['a', 'c']);
  expect(() => parseSelector('a[5m]')).toThrow('expected a series selector');
});

it('wants the end of a \\Q in a matcher only in old dialects', () => {
  expect(parseSelector('a{b=~`\\Qc`}')).toHaveLength(2);
  expect(faultOf('a{b=~`\\Qc`}', '2.42')[0]).toContain('close the \\Q');
});

import { expect, test } from 'vitest';
import { language } from '../../../workers/engine/language';
import { parseSelector } from '../../../workers/promql/syntax/parse';
import { fill, planPanel } from '../request';
import { maskVariables } from './mask';
import { asLiteral, carryEdit, fieldsOf } from './variables';

const TIMING = { window: { duration: 3_607_000, end: 7_200_000 }, resolution: 'medium' as const };
const plan = (query: string, values: Record<string, string> = {}) =>
  planPanel(
    { query, tab: 'graph' },
    { timing: TIMING, variables: new Map(Object.entries(values)), now: 0 },
  );

test.each<[string, Record<string, string>, string]>([
  ['rate(x[$__rate_interval])', {}, 'rate(x[1m])'],
  ['rate(x[$__rate_interval])', { __scrape_interval: '1m' }, 'rate(x[4m])'],
  ['x[$__range:${__interval}] offset $interval', {}, 'x[1h7s:15s] offset 15s'],
  ['x{job=~"$job", pod="[[pod]]"}', { pod: 'a"\\' }, 'x{job=~".*", pod="a\\"\\\\"}'],
  [
    'x{a=~"${a:regex}", b=~"[[b:regex]]"}',
    { a: '10.1|c++' },
    'x{a=~"10\\\\.1|c\\\\+\\\\+", b=~".*"}',
  ],
  ['x{a=${a:doublequote}} @ ${__to:date:seconds}', { a: 'b"' }, 'x{a="b\\""} @ 7200'],
  ['x{a="${a:raw}"} > $b', { a: '$b', b: '1' }, 'x{a="$b"} > 1'],
  [
    'label_replace(x, "a", "$1$n", "b", "(?P<n>.*)$") # $c',
    {},
    'label_replace(x, "a", "$1$n", "b", "(?P<n>.*)$") # $c',
  ],
])('fills in %s', (query, values, filled) => {
  expect(plan(query, values).request?.query).toBe(filled);
});

test('a query waits for the variables that need a value, and each gets one field', () => {
  const query = 'rate(x{job="$job", pod=~"$pod"}[$__rate_interval]) > $job';
  expect(plan(query)).toEqual({ missing: ['job'] });
  expect(fieldsOf([query, '$pod']).map(({ name }) => name)).toEqual([
    'job',
    'pod',
    '__scrape_interval',
  ]);
});

test.each([
  'sum by ($group) (rate(${prefix}_total{job=~"$job"}[$__rate_interval] offset $shift))',
  'topk($n, x) / $__range_s',
  'max_over_time($metric[${__range_s}s:$__interval])',
  'histogram_quantile($q, x) > $limit',
  'x @ $time',
  'x / $metric{a="b"}',
])('formats %s with its variables kept', async (query) => {
  const { text, restore } = maskVariables(query.replaceAll(' ', '  '));
  expect(
    restore(await language().formatQuery({ kind: 'local', db: 'prom' }, text))
      ?.replace(/\(\n\s*/g, '(')
      .replace(/\n\s*\)/g, ')'),
  ).toBe(query);
});

test('a fix to the filled-in query keeps the variables that it does not touch', () => {
  const setting = { timing: TIMING, variables: new Map([['job', 'api']]), now: 0 };
  const fixed = (edited: string) =>
    carryEdit('rate(requets{job="$job"}[$__interval])', edited, (text) => fill(text, setting));
  expect(fixed('rate(requests{job="api"}[15s])')).toBe('rate(requests{job="$job"}[$__interval])');
  expect(fixed('rate(requets{job="app"}[15s])')).toBe('rate(requets{job="app"}[15s])');
});

test('a fault after a variable is placed in the text as typed', async () => {
  const query = 'rate(x[$__rate_interval]) + nope(x)';
  const { text, original } = maskVariables(query);
  const { span, message } =
    (await language().checkQuery({ kind: 'local', db: 'prom' }, text)) ?? expect.unreachable();
  expect(query.slice(original(span.from), original(span.to))).toBe('nope');
  expect(message).toMatch(/^unknown function/);
});

test.each([
  'a{s="MSSQL$SQLEXPRESS"}',
  "a{s='${x} [[y]]'}",
  'a{s=~`\\$x`}',
  '{"a$b", "c$d"="\\\\$e"}',
])('plain PromQL keeps its meaning in a panel: %s', (query) => {
  const plain = (text: string) => parseSelector(text).map(({ name, value }) => [name, value]);
  expect(fieldsOf([query])).not.toEqual([]);
  expect(fieldsOf([asLiteral(query)])).toEqual([]);
  expect(plain(asLiteral(query))).toEqual(plain(query));
});

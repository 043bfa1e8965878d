import { expect, it } from 'vitest';
import { runScript } from '../engine/scripts';
import type { Result } from '../model/result';
import { DEFAULT_DIALECT } from '../promql/dialect';
import { check } from './check';
import { readEvaluation } from './evaluation';
import { blocksOf } from './script';

const DATA = `load 1m
  a{n="1"} 1 2
  a{n="2"} 5 0
  h {{count:2 sum:3 buckets:[2]}}

`;

/** Each outcome's diff. A "|" stands for a line break. */
async function diffsOf(script: string): Promise<string[]> {
  const diffs = [];
  for await (const { diff } of runScript(DATA + script.replaceAll('|', '\r\n'))) {
    diffs.push(diff.join('|'));
  }
  return diffs;
}

const AT = 'eval instant at 1m';
const RANGE = 'eval range from 0 to 1m step 1m';

it.each([
  [`${AT} sum(a)|{} 2.00001`, '- {} 2.00001|+ {} 2'],
  [`${AT} sum(a)|{} NaN`, '- {} NaN|+ {} 2'],
  [`${AT} 1e-300|0`, '- {} 0|+ {} 1e-300'],
  [`${AT} sum(a)|a 2`, '+ {} 2|- a 2'],
  [`${AT} a|a{n="1"} 2`, '+ a{n="2"} 0'],
  [`${AT} sum(a)|{} 2|{n="3"} 2`, '- {n="3"} 2'],
  [`${AT} sum(a)|2`, 'expected a scalar, got a vector'],
  [`${AT} 2|{} 2`, 'expected a vector, got a scalar'],
  [`${AT} "a"|expect string "b"`, '- "b"|+ "a"'],
  [`${AT} sort(a)|expect ordered|a{n="1"} 2|a{n="2"} 0`, 'the order differs'],
  [`eval_ordered instant at 1m sort(a)|a{n="1"} 2|a{n="2"} 0`, 'the order differs'],
  [`${RANGE} sum(a)|{} 6`, '- {} 6|+ {} 6 2'],
  [`${RANGE} sum(a > 2)|{} _ 5`, '- {} _ 5|+ {} 5'],
  [`${AT} h[2m]|expect range vector from 1m to 1m step 1m|h {{}}`, 'a point too many, at 0s'],
  [`${AT} h[2m]`, 'a point too many, at 0s'],
  [`${AT} h|h 2`, '- h 2|+ h {{count:2'],
  [`${AT} h|h {{count:2 sum:4 buckets:[2]}}`, '+ h {{count:2 sum:3'],
  [`${AT} h|h {{count:2 sum:3 offset:1 buckets:[2]}}`, '+ h {{'],
  [`${AT} h|h {{count:2 sum:3 schema:1 buckets:[2]}}`, '+ h {{'],
  [`${AT} h|h {{count:2 sum:3 buckets:[2] counter_reset_hint:gauge}}`, '+ h {{'],
  [`${AT} nothing|expect fail`, '- fail any message'],
  [`eval_fail instant at 1m nothing`, '- fail any message'],
  [`${AT} topk(NaN, a)`, '+ fail msg: Parameter value is NaN'],
  [`${AT} topk(NaN, a)|expect fail msg: Parameter`, '- fail msg: Parameter|+ fail msg:'],
  [`${AT} topk(NaN, a)|expect fail regex: ^value`, '- fail regex: ^value'],
  [`${AT} sum(|expect fail`, 'parse error'],
  [`${AT} nothing|expect warn`, '- warn any message'],
  [`${AT} nothing|expect info`, '- info any message'],
  [`${AT} quantile(2, a)|expect no_warn|{} Inf`, '+ warn msg: PromQL warning: quantile'],
  [`${AT} max(h)|expect no_info`, '+ info msg: PromQL info: ignored histogram'],
  [
    `${AT} max(h) + min(h)|expect info regex: max`,
    '+ info msg: PromQL info: ignored histogram in min',
  ],
  [`${AT} sum(a @ start())|{} 2||# the next is wrong|${AT} 1|2`, '- {} 2|+ {} 1'],

  ['evaluate 1', 'expected "eval instant at T query"'],
  ['lod 1m|a 1', 'expected load, eval or clear'],
  ['load 1m|a 1|b one', 'Line 8: Cannot read "one"'],
  [`${AT} nothing|expect success`, 'Line 7: Cannot read "expect success"'],
  [`${AT} nothing|# a comment ends the block|a 1`, 'expected load, eval or clear'],
  [`${AT} sum(a)|{} 2 2`, 'more values than steps'],
  [`${AT} nothing|expect warn|expect no_warn`, 'is expected too'],
  [`${RANGE} nothing|expect ordered`, 'only an instant vector'],
])('fails %s', async (script, diff) => {
  expect((await diffsOf(script)).filter(Boolean)).toEqual([expect.stringContaining(diff)]);
});

it('adds up loads, clears, and goes on after a failure', async () => {
  const script = `load 1m|a{n="1"} _ _ 7||eval instant at 2m sum(a)|{} 7.000001||oops||clear|${AT} a`;
  expect(await diffsOf(script)).toEqual(['', expect.stringContaining('oops'), '']);
});

it.each([
  ['as a range query of a around 1m:', (asked: string) => asked === 'range'],
  ['as a @ 60 at -10m:', (asked: string) => asked === 'a @ 60'],
])('notices an engine that is wrong only %s', async (title, isWrong) => {
  const answer = async (type: Result['type'], asked: string, time: number): Promise<Result> => ({
    type,
    series: [
      { labels: {}, times: Float64Array.of(time), values: Float64Array.of(isWrong(asked) ? 2 : 1) },
    ],
    warnings: [],
    infos: [],
    stats: { milliseconds: 0, samplesRead: 0, fragmentsRead: 0, fragmentsTotal: 0 },
  });
  const querier = {
    query: ({ query, time }) => answer('vector', query, time),
    queryRange: ({ start, step }) => answer('matrix', 'range', start + step),
  };
  const evaluation = readEvaluation(blocksOf(`${AT} a\n{} 1`)[0]);
  expect(await check(evaluation, querier, DEFAULT_DIALECT)).toEqual([title, '- {} 1', '+ {} 2']);
});

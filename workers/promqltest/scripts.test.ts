import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runScript } from '../engine/scripts';
import { dialectOf } from '../promql/dialect';
import { childrenOf, type Expr } from '../promql/syntax/ast';
import { parse } from '../promql/syntax/parse';
import { AGGREGATIONS, FUNCTIONS } from '../promql/syntax/signatures';
import { readEvaluation } from './evaluation';
import { blocksOf } from './script';
import { scriptsFor, VERSIONS } from './testing/scripts';

const evaluationsIn = (text: string) =>
  blocksOf(text).filter(({ header }) => header.text.startsWith('eval'));

describe.each(VERSIONS)('as %s', (version) => {
  it.each(scriptsFor(version))('$name', async ({ text }) => {
    const outcomes = [];
    for await (const outcome of runScript(text, dialectOf(version))) outcomes.push(outcome);
    expect(outcomes.filter(({ diff }) => diff.length > 0)).toEqual([]);
    expect(outcomes).toHaveLength(evaluationsIn(text).length);
  });
});

function namesIn(expr: Expr): string[] {
  const own = { call: expr.name, aggregation: expr.op, binary: expr.op }[expr.kind];
  return [...(own ? [own] : []), ...childrenOf(expr).flatMap(namesIn)];
}

it('expects a value from every function, aggregation and operator', () => {
  const grammar = readFileSync(new URL('../promql/syntax/promql.grammar', import.meta.url));
  const operators = [...String(grammar).matchAll(/expr !\w+ Operator<(.+)> Modifiers/g)]
    .flatMap(([, symbols]) => symbols.split(' | '))
    .map((symbol) => symbol.replaceAll('"', '').toLowerCase());
  expect(operators).toEqual(expect.arrayContaining(['^', '>/', 'or']));

  const covered = VERSIONS.flatMap((version) =>
    scriptsFor(version)
      .flatMap(({ text }) => evaluationsIn(text).map(readEvaluation))
      .filter(({ series }) => series.size > 0)
      .flatMap(({ query }) => namesIn(parse(query, dialectOf(version)))),
  );
  const all = [...FUNCTIONS.keys(), ...AGGREGATIONS.keys(), ...operators];
  expect(all.filter((name) => !covered.includes(name))).toEqual([]);
});

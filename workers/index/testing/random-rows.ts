import fc from 'fast-check';
import type { Comparison, Predicate } from '../../model/predicate';
import type { RowBatch } from '../../model/rows';

/** Two tags, a number that may be missing, and a time. */
export interface Row {
  a: string;
  b: string;
  n?: number;
  time: number;
  nanos: number;
}

export const TEXTS = ['', 'ant', 'ant hill', 'bee', 'bee, ant', 'cow', '\uffee', '😀'];
const text = fc.constantFrom(...TEXTS);
const textOrAbsent = fc.constantFrom(...TEXTS, 'a', 'bird', 'zebra');
const number = fc.constantFrom(-Infinity, -1, 0, 0.5, 1, 2, Infinity, NaN);
const time = fc.integer({ min: -1, max: 4 });
const nanos = fc.constantFrom(0, 1, 999_999);
const op = fc.constantFrom<Comparison>('=', '!=', '<', '<=', '>', '>=');
const tag = fc.constantFrom('a', 'b');
const anyColumn = fc.constantFrom('a', 'b', 'n', 'other');
const kind = <K extends string>(...kinds: K[]) => fc.constantFrom(...kinds);

export const randomRows: fc.Arbitrary<Row[]> = fc.array(
  fc.record({ a: text, b: text, n: fc.option(number, { nil: undefined }), time, nanos }),
  { minLength: 1, maxLength: 60, size: 'max' },
);

const leaf: fc.Arbitrary<Predicate> = fc.oneof(
  fc.record({ kind: kind('compare'), column: tag, op, value: textOrAbsent }),
  fc.record({ kind: kind('compare'), column: fc.constant('n'), op, value: number }),
  fc.record({ kind: kind('compare'), column: fc.constant('time'), op, value: time, nanos }),
  fc.record({ kind: kind('compare'), column: anyColumn, op, value: fc.oneof(text, number) }),
  fc.record({ kind: kind('in'), column: tag, values: fc.array(textOrAbsent, { maxLength: 3 }) }),
  fc.record({ kind: kind('in'), column: anyColumn, values: fc.array(fc.oneof(text, number)) }),
  fc.record({
    kind: kind('text'),
    column: tag,
    filter: kind('e', 'nt', '').map((end) => ({ matches: (value: string) => value.endsWith(end) })),
  }),
  fc.record({
    kind: kind('match', 'phrase', 'like'),
    column: tag,
    pattern: kind('ant', 'bee ant', 'ant %', '%nt', 'b_e', 'bee, a%', '%', ''),
  }),
);

export const randomPredicate = fc.letrec<{ node: Predicate }>((tie) => ({
  node: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.record({ kind: kind('and', 'or'), operands: fc.array(tie('node'), { maxLength: 3 }) }),
    fc.record({ kind: kind('not'), operand: tie('node') }),
  ),
})).node;

export function batchOf(rows: readonly Row[]): RowBatch {
  const numbered = rows.flatMap(({ n }, row) => (n === undefined ? [] : [{ n, row }]));
  return {
    database: 'prom',
    measurement: 'm',
    tagSetCount: rows.length,
    tags: (['a', 'b'] as const).map((name) => ({
      name,
      values: TEXTS,
      codes: Uint32Array.from(rows, (row) => TEXTS.indexOf(row[name])),
    })),
    tagSets: Uint32Array.from(rows.keys()),
    times: Float64Array.from(rows, (row) => row.time),
    nanos: Uint32Array.from(rows, (row) => row.nanos),
    fields: [
      {
        name: 'n',
        type: 'float',
        labels: { __name__: 'm_n' },
        values: Float64Array.from(numbered, ({ n }) => n),
        rows: Uint32Array.from(numbered, ({ row }) => row),
      },
    ],
  };
}

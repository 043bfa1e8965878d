import { expect, test } from 'vitest';
import type { Predicate } from '../model/predicate';
import { matchingRows } from './row-filter';
import { batchOf } from './testing/random-rows';

const batch = batchOf([
  { a: 'ant', b: '', n: 1, time: 0, nanos: 0 },
  { a: 'bee', b: '', time: 0, nanos: 5 },
  { a: '', b: '', n: NaN, time: 1, nanos: 0 },
]);
const note = { values: Float64Array.of(0), rows: Uint32Array.of(1), texts: ['late'] };
batch.fields.push({ name: 'note', type: 'string', ...note });

test.each<[Predicate, number[]]>([
  [{ kind: 'compare', column: 'a', op: '<', value: 'b' }, [0, 2]],
  [{ kind: 'compare', column: 'note', op: '=', value: '' }, [0, 2]],
  [{ kind: 'compare', column: 'absent', op: '=', value: '' }, [0, 1, 2]],
  [{ kind: 'compare', column: 'n', op: '!=', value: 7 }, [0, 2]],
  [{ kind: 'compare', column: 'time', op: '>', value: 0 }, [1, 2]],
  [{ kind: 'compare', column: 'time', op: '=', value: 0, nanos: 5 }, [1]],
  [{ kind: 'not', operand: { kind: 'match', column: 'note', pattern: 'late' } }, [0, 2]],
  [{ kind: 'in', column: 'n', values: [1, 2] }, [0]],
  [{ kind: 'or', operands: [] }, []],
])('%j', (predicate, rows) => {
  expect([...matchingRows(batch, predicate)]).toEqual(rows);
});

import { formatCount } from '../../model/counts';
import { FerulaError } from '../../model/errors';
import { partition } from '../labels/grouping';
import { concatTables, pickSeries, tableOfLabels, type LabelTable } from '../labels/table';
import { lengthOf, referenceTimes } from '../plan/times';
import { lastTime, timeAt, timesOf, type Grid } from '../runtime/grid';
import { Row } from '../runtime/row';
import type { RowStore } from '../runtime/row-store';
import type { Matrix, Scope } from '../runtime/scope';
import { materialize } from '../runtime/vector';
import type { Expr, Subquery } from '../syntax/ast';
import { SampleBuffer } from './sample-buffer';
import { reachOf } from './windows';

/** The most steps in a row. It bounds the work that an operator does without a pause. */
const LONGEST_ROW = 16_384;

type Series = Pick<Matrix, 'labels' | 'samples'>;

export async function evaluateSubquery(scope: Scope, subquery: Subquery): Promise<Matrix> {
  const range = lengthOf(scope, subquery.range);
  const ends = referenceTimes(scope, subquery);
  const step = subquery.step ? lengthOf(scope, subquery.step) : scope.subqueryStep;
  const edge = ends.start - range - (scope.dialect.leftOpenSubqueries ? 0 : 1);
  const start = (Math.floor(edge / step) + 1) * step;
  const count = Math.max(0, Math.floor((lastTime(ends) - start) / step) + 1);
  if (count > scope.maxSamples) {
    throw new FerulaError(
      'limit',
      `This subquery has ${formatCount(count)} steps, and the limit is ${formatCount(scope.maxSamples)}. Give it a larger step or a shorter range.`,
      { span: subquery.span, code: 'too-many-samples' },
    );
  }
  const evaluate = scope.fastPaths && count > 0 && count <= LONGEST_ROW ? streamed : inPieces;
  const series = await evaluate(scope, subquery.operand, { start, step, count });
  return { ends, range, reach: reachOf(scope, range), ...series };
}

/** Fast path for few steps: evaluates the operand one series at a time, as its samples are asked for. */
async function streamed(scope: Scope, operand: Expr, grid: Grid): Promise<Series> {
  const input = await scope.at(grid).vector(operand);
  const row = new Row(grid.count);
  const stepTimes = timesOf(grid);
  const buffer = new SampleBuffer(grid.count);
  let sharedTimes = stepTimes;
  return {
    labels: input.labels,
    samples(series) {
      if (!input.read(series, row)) return undefined;
      scope.meter.count(row.work);
      if (!row.trim() || !row.isFull()) return buffer.append(row, grid).take();
      // Fast path for a row without gaps: nothing is copied, and its windows can be shared.
      if (sharedTimes[0] !== stepTimes[row.from] || sharedTimes.length !== row.to - row.from) {
        sharedTimes = stepTimes.subarray(row.from, row.to);
      }
      return { times: sharedTimes, values: row.values.subarray(row.from, row.to) };
    },
  };
}

/** Evaluates the operand over one stretch of steps after another, and joins the series' pieces. */
async function inPieces(scope: Scope, operand: Expr, grid: Grid): Promise<Series> {
  const { meter } = scope;
  const pieces: { rows: RowStore; grid: Grid; firstRow: number }[] = [];
  const tables: LabelTable[] = [];
  const pieceOfRow: number[] = [];
  for (let first = 0; first < grid.count; first += LONGEST_ROW) {
    const count = Math.min(LONGEST_ROW, grid.count - first);
    const inner = scope.at({ start: timeAt(grid, first), step: grid.step, count });
    const { rows, labels } = await materialize(inner, await inner.vector(operand));
    tables.push(labels);
    pieces.push({ rows, grid: inner.grid, firstRow: pieceOfRow.length });
    for (let i = 0; i < rows.count; i++) pieceOfRow.push(pieces.length - 1);
  }

  const all = concatAll(scope, tables);
  const { firsts, starts, members } = await partition(meter, all);
  const row = new Row(Math.min(LONGEST_ROW, grid.count));
  const buffer = new SampleBuffer(grid.count);
  let done = 0;
  return {
    labels: pickSeries(all, firsts),
    samples(series) {
      while (starts[series] + done < starts[series + 1]) {
        const member = members[starts[series] + done++];
        const piece = pieces[pieceOfRow[member]];
        piece.rows.load(member - piece.firstRow, row);
        meter.release(row.to - row.from);
        buffer.append(row, piece.grid);
        if (meter.spend(row.work)) return undefined;
      }
      done = 0;
      return buffer.take();
    },
  };
}

/** Joins by halves, so that no series is copied more than a few times. */
function concatAll(scope: Scope, tables: LabelTable[]): LabelTable {
  if (tables.length <= 1) return tables[0] ?? tableOfLabels(scope.meter, []);
  const half = tables.length >> 1;
  const first = concatAll(scope, tables.slice(0, half));
  return concatTables(scope.meter, first, concatAll(scope, tables.slice(half)));
}

import { dropName } from '../labels/drop-name';
import { secondsOf } from '../runtime/grid';
import type { Row } from '../runtime/row';
import { mapRows } from '../runtime/vector';
import { selectNewest } from '../selection/instant';
import { unwrap } from '../syntax/ast';
import type { VectorFunction } from './call';

/** Only a bare selector still knows its samples' times. `computed` rewrites any other row. */
function sampleTime(
  timeOf: 'times' | 'startTimes',
  computed: (row: Row, stepSeconds: Float64Array) => void,
): VectorFunction {
  return async (scope, { args }) => {
    const operand = unwrap(args[0]);
    const stepSeconds = secondsOf(scope.grid);
    const times =
      operand.kind === 'selector'
        ? await selectNewest(scope, operand, timeOf)
        : mapRows(await scope.vector(operand), (row) => computed(row, stepSeconds));
    return dropName(
      scope,
      mapRows(times, (row) => row.forgetHistograms()),
    );
  };
}

export const timestamp = sampleTime('times', ({ values, from, to }, stepSeconds) =>
  values.set(stepSeconds.subarray(from, to), from),
);

export const startTimestamp = sampleTime('startTimes', (row) => row.open(0, 0));

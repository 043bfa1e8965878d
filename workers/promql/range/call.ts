import { FerulaError } from '../../model/errors';
import { METRIC_NAME } from '../../model/labels';
import { absent } from '../functions/absent';
import { dropName } from '../labels/drop-name';
import { scalarsOf } from '../plan/arguments';
import { NOTES } from '../runtime/notes';
import { FLOAT } from '../runtime/row';
import type { Scope } from '../runtime/scope';
import { mapRows, type Vector } from '../runtime/vector';
import { unwrap, type Call, type Expr } from '../syntax/ast';
import { RANGE_FUNCTIONS } from './functions';
import { slideWindows } from './slide';

const TAKES_EXTENDED = {
  anchored: ['changes', 'delta', 'increase', 'rate', 'resets'],
  smoothed: ['delta', 'increase', 'rate'],
};

/** Calls a function of a range vector, which is `operand`. */
export async function callRange(scope: Scope, call: Call, operand: Expr): Promise<Vector> {
  const { name } = call;
  const source = unwrap(operand);
  const extend = source.kind === 'selector' && source.extend;
  if (extend && !TAKES_EXTENDED[extend].includes(name)) {
    const message = `${extend} modifier can only be used with: ${TAKES_EXTENDED[extend].join(', ')} - not with ${name}`;
    throw new FerulaError('execution', message, { span: call.span });
  }
  const scalars = await scalarsOf(scope, call);
  const matrix = await scope.matrix(source);
  const definition = RANGE_FUNCTIONS[name](call);
  let output = await slideWindows(scope, matrix, definition, { span: source.span, scalars });
  if (name === 'absent_over_time') return absent(scope, output, source);
  if (name === 'first_over_time' || name === 'last_over_time') return output;
  if (name === 'rate' || name === 'increase') output = await doubtNames(scope, output, source);
  return dropName(scope, output, 'refuse');
}

/** Remarks on each metric that gives floats and is not named as a counter is. */
async function doubtNames(scope: Scope, input: Vector, { span }: Expr): Promise<Vector> {
  const { codes, values } = await input.labels.column(METRIC_NAME);
  const settled = new Uint8Array(values.length);
  return mapRows(input, (row, series) => {
    const code = codes[series];
    if (code === 0 || settled[code] || !row.kinds.subarray(row.from, row.to).includes(FLOAT))
      return;
    settled[code] = 1;
    if (/_(total|sum|count|bucket)$/.test(values[code])) return;
    scope.annotations.add(NOTES.maybeNotCounter(values[code]), span);
  });
}

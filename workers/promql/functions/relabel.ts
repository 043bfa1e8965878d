import { formatCount } from '../../model/counts';
import { FerulaError, isKind } from '../../model/errors';
import { METRIC_NAME } from '../../model/labels';
import { compileReplacer } from '../../model/regex';
import { encodeColumn } from '../labels/columns';
import { resolveDuplicates } from '../labels/duplicates';
import { withColumn, withNameless } from '../labels/table';
import { labelNameOf, textOf } from '../plan/arguments';
import type { Scope } from '../runtime/scope';
import { withLabels, type Vector } from '../runtime/vector';
import type { Expr } from '../syntax/ast';
import type { VectorFunction } from './call';

/** Keeps labels that double at each level of a query from filling memory. */
const LONGEST_VALUE = 1 << 20;

export const labelReplace: VectorFunction = async (scope, { args }) => {
  const [operand, destination, template, source, pattern] = args;
  const replace = replacerOf(scope, pattern, template);
  const refusal = 'invalid destination label name in label_replace():';
  const name = labelNameOf(destination, scope.dialect.utf8ReplaceDestination, refusal);
  const input = await scope.vector(operand);
  const { codes, values } = await input.labels.column(textOf(source));
  const replaced = new Map<number, string | undefined>();
  return relabel(scope, input, name, (series) => {
    const code = codes[series];
    if (!replaced.has(code)) replaced.set(code, replace(values[code]));
    return replaced.get(code);
  });
};

export const labelJoin: VectorFunction = async (scope, { args }) => {
  const [operand, destination, separator, ...sources] = args;
  const nameOf = (expr: Expr, role: string) =>
    labelNameOf(expr, scope.dialect.utf8Names, `invalid ${role} label name in label_join():`);
  const names = sources.map((source) => nameOf(source, 'source'));
  const name = nameOf(destination, 'destination');
  const input = await scope.vector(operand);
  const readers = await Promise.all(names.map((source) => input.labels.valueReader(source)));
  const glue = textOf(separator);
  return relabel(scope, input, name, (series) => readers.map((read) => read(series)).join(glue));
};

function replacerOf({ dialect }: Scope, pattern: Expr, template: Expr) {
  try {
    return compileReplacer(textOf(pattern), textOf(template), { dotAll: dialect.regexDotAll });
  } catch (error) {
    if (!isKind(error, 'input')) throw error;
    const message = error.message.replace('expression', 'expression in label_replace():');
    throw new FerulaError('execution', message, { span: pattern.span });
  }
}

/** Writes one label of each series for which `valueOf` has a value. A name written so is kept. */
async function relabel(
  scope: Scope,
  input: Vector,
  name: string,
  valueOf: (series: number) => string | undefined,
): Promise<Vector> {
  const { labels } = input;
  const oldValueOf = await labels.valueReader(name);
  const nameless = labels.nameless?.slice();
  const column = await encodeColumn(scope.meter, labels.count, (series) => {
    const value = valueOf(series);
    if (value === undefined) return oldValueOf(series);
    if (value.length > LONGEST_VALUE) {
      const message = `The label ${name} would be over ${formatCount(LONGEST_VALUE)} characters long. Build it from fewer or shorter labels.`;
      throw new FerulaError('limit', message);
    }
    if (nameless && name === METRIC_NAME) nameless[series] = 0;
    return value;
  });
  const output = withNameless(withColumn(labels, name, column), nameless);
  return resolveDuplicates(scope, withLabels(input, output));
}

import { METRIC_NAME } from '../../model/labels';
import type { Dialect } from '../dialect';
import type { Scope } from '../runtime/scope';
import { withLabels, type Vector } from '../runtime/vector';
import { isConstant } from './columns';
import { resolveDuplicates, type OnDuplicate } from './duplicates';
import { keepNames, withColumn, withNameless, type LabelTable } from './table';

function nameLabels(dialect: Dialect): string[] {
  return dialect.dropsTypeAndUnit ? [METRIC_NAME, '__type__', '__unit__'] : [METRIC_NAME];
}

/** Takes the name away at once, and leaves any duplicates to the caller. */
export function withoutName(table: LabelTable, dialect: Dialect): LabelTable {
  const dropped = nameLabels(dialect);
  return keepNames(table, (name) => !dropped.includes(name));
}

/** Drops the metric name of distinct series, or with delayed removal only marks it. */
export async function dropName(
  scope: Scope,
  input: Vector,
  onDuplicate?: OnDuplicate,
): Promise<Vector> {
  const { labels } = input;
  if (scope.delayedNameRemoval) return withLabels(input, markNameless(labels));
  const output = withLabels(input, withoutName(labels, scope.dialect));
  for (const name of nameLabels(scope.dialect)) {
    // Taking away a label that all series share cannot make two of them equal.
    if (labels.names.includes(name) && !isConstant(await labels.column(name))) {
      return resolveDuplicates(scope, output, onDuplicate);
    }
  }
  return output;
}

export function markNameless(table: LabelTable): LabelTable {
  return withNameless(table, new Uint8Array(table.count).fill(1));
}

/** The last step of delayed removal: takes away the names that were marked. */
export async function dropMarkedNames(scope: Scope, input: Vector): Promise<Vector> {
  const { nameless, names } = input.labels;
  if (!nameless) return input;
  let output = withNameless(input.labels, undefined);
  for (const name of nameLabels(scope.dialect).filter((name) => names.includes(name))) {
    const { codes, values } = await output.column(name);
    const kept = codes.map((code, series) => (nameless[series] ? 0 : code));
    output = withColumn(output, name, { codes: kept, values });
  }
  return resolveDuplicates(scope, withLabels(input, output));
}

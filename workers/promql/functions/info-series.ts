import { FerulaError } from '../../model/errors';
import { labelValue, METRIC_NAME, type Labels } from '../../model/labels';
import { formatLabelSet } from '../labels/format';
import { offsetOf } from '../plan/times';
import { ABSENT, Row } from '../runtime/row';
import type { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import {
  childrenOf,
  type Expr,
  type Matcher,
  type Selector,
  type TimeModifiers,
} from '../syntax/ast';

/** The matchers that say which metrics are info metrics. */
export function infoNames(matchers: readonly Matcher[], { span }: Expr): Matcher[] {
  const names = matchers.filter(({ name }) => name === METRIC_NAME);
  if (names.some(({ op }) => op.startsWith('='))) return names;
  const implied = names.length > 0 ? '.+_info' : 'target_info';
  return [...names, { name: METRIC_NAME, op: '=~', value: implied, span }];
}

/** Selects info series at the time that the first selector in `operand` looks at. */
export function infoSelector(scope: Scope, operand: Expr, matchers: Matcher[]): Selector {
  const { span } = operand;
  let at: TimeModifiers['at'];
  let offset = 0;
  for (const node of scope.dialect.infoFollowsSelector ? pathToSelector(operand) : []) {
    if (node.kind !== 'selector' && node.kind !== 'subquery') continue;
    offset = offsetOf(scope, node.offset) + (node.at === undefined ? offset : 0);
    at = node.at ?? at;
  }
  const duration = { kind: 'literal', seconds: offset / 1000, hasUnits: false, span } as const;
  return { kind: 'selector', type: 'vector', matchers, span, at, offset: duration };
}

function pathToSelector(expr: Expr): Expr[] {
  if (expr.kind === 'selector') return [expr];
  for (const child of childrenOf(expr)) {
    const path = pathToSelector(child);
    if (path.length > 0) return [expr, ...path];
  }
  return [];
}

/**
 * For each info metric among some series of one target, which series is current at each step, or
 * −1. The rows hold sample times, and the newest sample wins.
 */
export async function currentSeries(
  { grid, meter }: Scope,
  rows: RowStore,
  labelsOf: (series: number) => Labels,
  members: Uint32Array,
): Promise<Int32Array[]> {
  const row = new Row(grid.count);
  const metrics = new Map<
    string,
    { owners: Int32Array; times: Float64Array; ties: Map<number, number> }
  >();
  for (const series of members) {
    const name = labelValue(labelsOf(series), METRIC_NAME);
    const metric = metrics.get(name) ?? {
      owners: new Int32Array(grid.count).fill(-1),
      times: new Float64Array(grid.count).fill(-Infinity),
      ties: new Map<number, number>(),
    };
    metrics.set(name, metric);
    rows.load(series, row);
    for (let step = row.from; step < row.to; step++) {
      if (row.kinds[step] === ABSENT || row.values[step] < metric.times[step]) continue;
      if (row.values[step] === metric.times[step]) metric.ties.set(step, series);
      else {
        metric.ties.delete(step);
        metric.owners[step] = series;
        metric.times[step] = row.values[step];
      }
    }
    if (meter.spend(4 * row.work)) await meter.pause();
  }
  for (const { owners, times, ties } of metrics.values()) {
    for (const [step, rival] of ties) {
      const spell = (one: number) =>
        `${formatLabelSet(labelsOf(one))} @ ${Math.round(times[step] * 1000)}`;
      const message = `found duplicate series for info metric: existing ${spell(owners[step])}, new ${spell(rival)}`;
      throw new FerulaError('execution', message);
    }
  }
  return [...metrics.values()].map(({ owners }) => owners);
}

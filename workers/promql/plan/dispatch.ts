import { aggregate } from '../aggregations/aggregate';
import { callScalar, callVector } from '../functions/call';
import { dropMarkedNames } from '../labels/drop-name';
import { binaryScalar, binaryVector, negateVector } from '../operators/binary';
import type { Grid } from '../runtime/grid';
import type { Matrix, Query, Scope } from '../runtime/scope';
import { materialize, type Vector } from '../runtime/vector';
import { selectInstant } from '../selection/instant';
import { selectRange } from '../selection/range';
import { evaluateSubquery } from '../selection/subquery';
import { unwrap, type Expr } from '../syntax/ast';
import { misplaced } from './arguments';
import { evaluateOnce, isStepInvariant } from './step-invariant';
import { lengthOf } from './times';

/** A row passes through a chain of operators without a pause, so a long chain is cut this often. */
const LONGEST_CHAIN = 32;

/** Sends each node of an expression to its operator. */
export function createScope(query: Query, grid: Grid, outerDepth = 0): Scope {
  const { profile, meter } = query;
  let depth = outerDepth;

  async function nested<T>(open: () => Promise<T>): Promise<T> {
    depth++;
    const opened = await open();
    depth--;
    if (meter.spend(grid.count)) await meter.pause();
    return opened;
  }

  const scope: Scope = {
    ...query,
    grid,
    at: (other) => createScope(query, other, depth),
    async vector(wrapped) {
      const expr = unwrap(wrapped);
      if (query.fastPaths && grid.count > 1 && isStepInvariant(expr)) {
        return evaluateOnce(scope, expr);
      }
      const open = () => nested(() => openVector(scope, expr));
      const vector = await (profile ? profile.vector(expr, open) : open());
      if (expr === query.outermost) return dropMarkedNames(scope, vector);
      if ((depth + 1) % LONGEST_CHAIN !== 0) return vector;
      const { rows, labels } = await materialize(scope, vector);
      return rows.drain(labels);
    },
    matrix(wrapped) {
      const expr = unwrap(wrapped);
      const open = () => openMatrix(scope, expr);
      return profile ? profile.matrix(expr, open) : open();
    },
    scalar(wrapped) {
      const expr = unwrap(wrapped);
      const open = () => nested(() => openScalar(scope, expr));
      return profile ? profile.scalar(expr, open) : open();
    },
  };
  return scope;
}

function openVector(scope: Scope, expr: Expr): Promise<Vector> {
  switch (expr.kind) {
    case 'selector':
      return selectInstant(scope, expr);
    case 'call':
      return callVector(scope, expr);
    case 'aggregation':
      return aggregate(scope, expr);
    case 'binary':
      return binaryVector(scope, expr);
    case 'unary':
      return expr.op === '-' ? negateVector(scope, expr) : scope.vector(expr.operand);
    default:
      throw misplaced(expr, 'instant vector');
  }
}

function openMatrix(scope: Scope, expr: Expr): Promise<Matrix> {
  if (expr.kind === 'subquery') return evaluateSubquery(scope, expr);
  if (expr.kind === 'selector' && expr.range) {
    return selectRange(scope, expr, lengthOf(scope, expr.range));
  }
  throw misplaced(expr, 'range vector');
}

async function openScalar(scope: Scope, expr: Expr): Promise<Float64Array> {
  switch (expr.kind) {
    case 'number':
      return new Float64Array(scope.grid.count).fill(expr.value);
    case 'call':
      return callScalar(scope, expr);
    case 'binary':
      return binaryScalar(scope, expr);
    case 'unary': {
      const values = await scope.scalar(expr.operand);
      return expr.op === '-' ? values.map((value) => -value) : values;
    }
    default:
      throw misplaced(expr, 'scalar');
  }
}

import { FerulaError } from '../../model/errors';
import { greatest, least, power } from '../numeric/go-math';
import type { Grid } from '../runtime/grid';
import type { Query, Scope } from '../runtime/scope';
import type { Duration, TimeModifiers } from '../syntax/ast';
import { MAX_SECONDS } from '../syntax/literals';

/** All that a duration can depend on. */
type Timed = Pick<Query, 'request'>;

type Operator = Extract<Duration, { kind: 'binary' }>['op'];

const OPERATORS: Record<Operator, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '^': power,
  min_of: least,
  max_of: greatest,
};

/** The times that a selector or subquery looks from: the steps, moved by `@` and `offset`. */
export function referenceTimes(scope: Scope, { at, offset }: TimeModifiers): Grid {
  const { start, step, count } = scope.grid;
  const shift = offsetOf(scope, offset);
  if (at === undefined) return { start: start - shift, step, count };
  return { start: (typeof at === 'number' ? at : scope.request[at]) - shift, step: 0, count };
}

export function offsetOf(query: Timed, offset: Duration | undefined): number {
  return offset ? milliseconds(query, offset) : 0;
}

/** A range or a subquery's step, in milliseconds. */
export function lengthOf(query: Timed, duration: Duration): number {
  const length = milliseconds(query, duration);
  if (length <= 0) throw badDuration('duration must be greater than 0', duration);
  return length;
}

function milliseconds(query: Timed, duration: Duration): number {
  const value = seconds(query, duration);
  if (!Number.isFinite(value)) throw badDuration('duration is NaN or infinite', duration);
  if (Math.abs(value) > MAX_SECONDS) throw badDuration('duration is out of range', duration);
  // Going by way of nanoseconds keeps 1.001 s from being cut to 1000 ms.
  return Math.trunc(Math.round(value * 1e9) / 1e6);
}

function seconds(query: Timed, duration: Duration): number {
  switch (duration.kind) {
    case 'literal':
      return duration.seconds;
    case 'step':
      return query.request.step / 1000;
    case 'range':
      return (query.request.end - query.request.start) / 1000;
    case 'negate':
      return -seconds(query, duration.operand);
    case 'paren':
      return seconds(query, duration.operand);
    case 'binary': {
      const right = seconds(query, duration.right);
      if (right === 0 && duration.op === '/') throw badDuration('division by zero', duration);
      if (right === 0 && duration.op === '%') throw badDuration('modulo by zero', duration);
      return OPERATORS[duration.op](seconds(query, duration.left), right);
    }
  }
}

function badDuration(message: string, { span }: Duration): FerulaError {
  return new FerulaError('parse', message, { span });
}

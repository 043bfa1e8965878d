import type { TextFilter } from './scan';

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

/**
 * A condition on rows. A missing tag or text is ''. The column `time` is in milliseconds, with
 * `nanos` past that where a bound is finer.
 */
export type Predicate =
  | { kind: 'and' | 'or'; operands: readonly Predicate[] }
  | { kind: 'not'; operand: Predicate }
  | { kind: 'compare'; column: string; op: Comparison; value: string | number; nanos?: number }
  | { kind: 'in'; column: string; values: readonly (string | number)[] }
  | { kind: 'text'; column: string; filter: TextFilter }
  | { kind: 'match' | 'phrase' | 'like'; column: string; pattern: string };

export const EVERY_ROW: Predicate = { kind: 'and', operands: [] };

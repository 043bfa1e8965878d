// What the page may import from this folder. It loads with the page, so keep it light.
export type { Cell, ConsoleAnswer, StatementResult } from './answers';
export type { CardinalityRequest } from './cardinality';
export type { RowTable } from './select';

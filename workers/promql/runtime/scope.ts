import type { ScanStats } from '../../model/result';
import type { Samples, SeriesReader } from '../../model/scan';
import type { Steps } from '../../model/time';
import type { LabelTable } from '../labels/table';
import type { Settings } from '../options';
import type { Reach } from '../selection/windows';
import type { Expr, Selector } from '../syntax/ast';
import type { Annotations } from './annotations';
import type { Grid } from './grid';
import type { Meter } from './meter';
import type { Profile } from './profile';
import type { Vector } from './vector';

/** A range vector: for each step, a window over each series' samples. */
export interface Matrix {
  readonly labels: LabelTable;
  /** Where each step's window ends. */
  readonly ends: Grid;
  readonly range: number;
  /** What a window takes in, which an extended range widens. */
  readonly reach: Reach;
  readonly extend?: Selector['extend'];
  /**
   * The samples without staleness markers, lent until the next call. They may reach outside the
   * windows. Undefined means that the time slice ran out, as false does from `Vector.read`.
   */
  samples(series: number): Samples | undefined;
}

/** What the whole of one query shares. */
export interface Query extends Readonly<Settings> {
  readonly reader: SeriesReader;
  /** The request's own times. An instant query has a step of 0. */
  readonly request: Steps;
  readonly meter: Meter;
  readonly annotations: Annotations;
  readonly totals: ScanStats & { samplesRead: number };
  readonly profile?: Profile;
  /** The selectors of whose histograms only the count and sum are used. */
  readonly bucketless: ReadonlySet<Selector>;
  /** The expression whose series become the result, and so where delayed name removal ends. */
  readonly outermost: Expr;
}

/** A query at some steps, and the way to evaluate an operand at them. */
export interface Scope extends Query {
  readonly grid: Grid;
  /** The same query at other steps. */
  at(grid: Grid): Scope;
  vector(expr: Expr): Promise<Vector>;
  matrix(expr: Expr): Promise<Matrix>;
  /** One value for each step, in an array that is the caller's. */
  scalar(expr: Expr): Promise<Float64Array>;
}

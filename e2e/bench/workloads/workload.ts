import type { RangeQuery } from '../../../workers/model/source';
import type { Rows } from './files';

export interface Workload {
  name: string;
  rows: Rows;
  samples: number;
  /** By title. */
  queries: Record<string, string>;
  /** The steps of the nth repeat. No two are alike, so no cache of results can answer. */
  window(repeat: number): Omit<RangeQuery, 'query'>;
  /** How often each query is timed. */
  repeats: number;
}

export const START = Date.UTC(2025, 0, 6);
export const INTERVAL = 15_000;

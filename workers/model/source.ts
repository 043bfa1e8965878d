import type { Labels } from './labels';
import type { Result } from './result';
import type { Server } from './server';
import type { Task } from './task';
import type { TimeRange } from './time';

/** Times, steps and durations are in milliseconds. */
export interface QueryOptions {
  query: string;
  timeout?: number;
  lookback?: number;
  /** Asks for `stats.nodes`. Servers ignore it. */
  profile?: boolean;
}

export interface InstantQuery extends QueryOptions {
  time: number;
}

export interface RangeQuery extends QueryOptions, TimeRange {
  step: number;
}

/** Narrows a listing to the series that any selector in `match` picks within the range. */
export interface Listing extends Partial<TimeRange> {
  match?: readonly string[];
  limit?: number;
}

export interface MetricMetadata {
  metric: string;
  type: string;
  help: string;
  unit: string;
}

/** When a source has samples. `bulk` leaves out strays, such as rows stamped with a zero time. */
export interface DataSpan extends TimeRange {
  bulk: TimeRange;
}

/** A local database or a remote server. No view asks which it has. Listings come sorted. */
export interface Source {
  query(request: InstantQuery, task?: Task): Promise<Result>;
  queryRange(request: RangeQuery, task?: Task): Promise<Result>;
  series(listing: Listing, task?: Task): Promise<Labels[]>;
  labelNames(listing: Listing, task?: Task): Promise<string[]>;
  labelValues(listing: Listing & { label: string }, task?: Task): Promise<string[]>;
  metadata(filter: { metric?: string; limit?: number }, task?: Task): Promise<MetricMetadata[]>;
  /** Undefined when the source is empty or cannot tell. */
  timeSpan(task?: Task): Promise<DataSpan | undefined>;
}

export const DEFAULT_DATABASE = 'prom';

/** Names a source as plain data. `dialect` is the Prometheus version to evaluate as. */
export type SourceRef =
  { kind: 'local'; db: string; dialect?: string } | { kind: 'remote'; server: Server };

export type LocalRef = Extract<SourceRef, { kind: 'local' }>;

/** A retention policy other than `autogen` is a database of its own. */
export function databaseName(db: string, retentionPolicy?: string): string {
  return retentionPolicy && retentionPolicy !== 'autogen' ? `${db}/${retentionPolicy}` : db;
}

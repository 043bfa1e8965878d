import type { FieldName } from '../../model/rows';
import type { TimeRange } from '../../model/time';
import type { Key } from '../batch/keys';
import type { Shard } from '../batch/shards';
import type { Era } from '../eras';

/** What is known of a part of either kind without reading it. Kept in its segment's catalog. */
export interface Descriptor extends TimeRange {
  database: string;
  rows: number;
  /** Field values, over all rows. */
  values: number;
  fragments: number;
  eras: Era[];
  /** Where it lies in the segment's data: its chunks, then its header. */
  offset: number;
  length: number;
  headerLength: number;
}

export interface PartDescriptor extends Descriptor {
  measurement: string;
  /** Counts the batches in a segment. The shards of one batch share a number, and no row. */
  batch: number;
  shard?: Shard;
  tags: string[];
  keys: Key[];
  fields: FieldName[];
}

/** What a part holds of one measurement. */
export interface Holding extends TimeRange {
  rows: number;
  bytes: number;
  fragments: number;
  tags: readonly string[];
  keys: string[];
  fields: readonly FieldName[];
}

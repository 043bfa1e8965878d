import type { FieldName } from '../../model/rows';
import type { TimeRange } from '../../model/time';
import type { Key } from '../batch/keys';
import type { Shard } from '../batch/shards';
import type { Era } from '../eras';

/** What is known of a part without reading it. Kept in its segment's catalog. */
export interface PartDescriptor extends TimeRange {
  database: string;
  measurement: string;
  /** Counts the batches in a segment. The shards of one batch share a number, and no row. */
  batch: number;
  shard?: Shard;
  rows: number;
  /** Field values, over all rows. */
  values: number;
  fragments: number;
  eras: Era[];
  tags: string[];
  keys: Key[];
  fields: FieldName[];
  /** Where it lies in the segment's data: its chunks, then its header. */
  offset: number;
  length: number;
  headerLength: number;
}

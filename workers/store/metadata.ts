// Metric types and help. An import keeps them as JSON, apart for each database.
import type { MetricMetadata } from '../model/source';
import { readJson, writeJson, type StreamRef } from '../persist/blob-stream';
import type { Blobs } from '../persist/key-value-store';
import type { ImportRecord } from './manifest';
import { ownerName } from './segment';

export type MetadataByMetric = Map<string, MetricMetadata>;

/** Of several entries for one metric, the last. */
export function byMetric(entries: Iterable<MetricMetadata>): MetadataByMetric {
  return new Map(Array.from(entries, (entry) => [entry.metric, entry]));
}

export async function readMetadata(
  kv: Blobs,
  imports: readonly ImportRecord[],
  db: string,
): Promise<MetadataByMetric> {
  const lists = await Promise.all(
    imports.flatMap((record) =>
      record.metadata
        .filter(({ database }) => database === db)
        .map(({ stream }) => readJson<MetricMetadata[]>(kv, stream, ownerName(record))),
    ),
  );
  return byMetric(lists.flat());
}

/** The entries that say something other than `known` does. */
export function changedMetadata(known: MetadataByMetric, entries: Iterable<MetricMetadata>) {
  return [...byMetric(entries).values()].filter(({ metric, type, help, unit }) => {
    const old = known.get(metric);
    return old?.type !== type || old.help !== help || old.unit !== unit;
  });
}

/** Writes what an import says of a database, with these entries added. Nothing if they add nothing. */
export async function writeMetadata(
  kv: Blobs,
  record: ImportRecord | undefined,
  db: string,
  entries: Iterable<MetricMetadata>,
): Promise<StreamRef | undefined> {
  const known = await readMetadata(kv, record ? [record] : [], db);
  const changed = changedMetadata(known, entries);
  if (changed.length === 0) return undefined;
  return writeJson(kv, [...byMetric([...known.values(), ...changed]).values()]);
}

export function setMetadata(record: ImportRecord, database: string, stream: StreamRef): void {
  const others = record.metadata.filter((entry) => entry.database !== database);
  record.metadata = [...others, { database, stream }];
}

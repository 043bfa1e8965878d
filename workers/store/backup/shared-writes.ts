// A store and a backup can have the same small writes, merged differently. The store's segment then
// lies above all that is restored, also with the old values that a restored import had overwritten.
import { EVERY_ROW } from '../../model/predicate';
import { fieldIdentity, rowOf, type FieldColumn, type RowBatch } from '../../model/rows';
import type { MeasurementSchema } from '../../model/schema';
import { overlaps } from '../../model/time';
import { keyValues } from '../batch/keys';
import { filterRows, keepValues } from '../batch/take';
import type { StoredBatch } from '../batch/values';
import type { Draft } from '../draft';
import { isRunning } from '../manifest';
import { rowsIn } from '../merge';
import { RowPart, type Part } from '../part/part';
import { rewriteParts } from '../rewrite';
import type { Segment } from '../segment';
import { Snapshot } from '../snapshot';

/**
 * Takes out of the store's own segments of small writes the values that the restored ones right
 * below them have too, where a restored import lies in between. That import then wins, as it did.
 */
export async function yieldSharedWrites(
  draft: Draft,
  restored: ReadonlySet<string>,
): Promise<void> {
  const { manifest, segments, kv } = await draft.snapshot();
  const isRestored = ({ record }: Segment) => restored.has(record.data.id);
  const running = new Set(manifest.imports.filter(isRunning).map(({ id }) => id));
  for (const [at, own] of segments.entries()) {
    if (!running.has(own.importId) || isRestored(own) || own.damage) continue;
    const [db] = own.record.databases;
    const below = segments.slice(0, at).filter(({ record }) => record.databases.includes(db));
    const between = below.slice(below.findLastIndex((segment) => !isRestored(segment)) + 1);
    const kin = between.filter(({ importId }) => importId === own.importId);
    if (kin.length === 0) continue;
    const covering = between
      .slice(between.indexOf(kin[0]))
      .flatMap((segment) => (kin.includes(segment) ? [] : segment.parts))
      .filter(({ descriptor }) => descriptor.database === db);
    const earlier = new Snapshot(kv, manifest, kin);
    const includes = ({ record }: Segment) => record.data.id === own.record.data.id;
    await rewriteParts(draft, { db, includes }, (part) => {
      const near = covering.filter(({ descriptor }) => overlaps(descriptor, part.descriptor));
      const contested = part.measurements().filter((name) => near.some((one) => one.holds(name)));
      if (contested.length === 0) return 'keep';
      return async (writer) => {
        if (!(part instanceof RowPart)) {
          await writer.addSeries(part, { measurements: new Set(contested) });
        }
        const number = part instanceof RowPart ? part.descriptor.batch : undefined;
        for (const name of contested) {
          const keys = keysOf(draft.schema(db, name));
          const known = new Set<string>();
          for await (const batch of earlier.rows(db, name, EVERY_ROW, draft.pacer)) {
            noteValues(known, batch, keys, near);
          }
          for (const batch of await rowsIn(part, name, draft.pacer)) {
            await writer.add(withoutValues(batch, keys, known), { number });
          }
        }
      };
    });
  }
}

const keysOf = (schema: MeasurementSchema | undefined) =>
  schema ? [...schema.primaryKey, ...schema.sortKey, ...schema.shardKey] : [];

/** Notes only those at times that the parts cover. */
function noteValues(known: Set<string>, batch: RowBatch, keys: string[], parts: readonly Part[]) {
  const isCovered = (time: number) =>
    parts.some(({ descriptor }) => descriptor.start <= time && time <= descriptor.end);
  const spellerOf = spelling(batch, keys);
  for (const field of batch.fields) {
    const spell = spellerOf(field);
    for (let i = 0; i < field.values.length; i++) {
      if (isCovered(batch.times[rowOf(field, i)])) known.add(spell(i));
    }
  }
}

/** A row that has any other value keeps its keys. */
function withoutValues(batch: StoredBatch, keys: string[], known: ReadonlySet<string>) {
  const spellerOf = spelling(batch, keys);
  const occupied = new Uint8Array(batch.times.length);
  const fields = batch.fields.map((field) => {
    const spell = spellerOf(field);
    const isOwn = new Uint8Array(batch.times.length);
    for (let i = 0; i < field.values.length; i++) {
      if (!known.has(spell(i))) isOwn[rowOf(field, i)] = occupied[rowOf(field, i)] = 1;
    }
    return keys.includes(field.name) ? field : keepValues(field, (row) => isOwn[row] === 1);
  });
  const left = fields.filter(({ values }) => values.length > 0);
  return filterRows({ ...batch, fields: left }, (row) => occupied[row] === 1);
}

/** Spells a field's value number `i`, so that it is equal only to the same value of the same row. */
function spelling(batch: RowBatch, keys: readonly string[]) {
  const tagSets = Array.from({ length: batch.tagSetCount }, (_, set) => {
    const pairs = batch.tags.map(({ name, values, codes }) => [name, values[codes[set]]]);
    return JSON.stringify(pairs.filter(([, value]) => value !== '').sort());
  });
  const keyFields = keys.map((name) => keyValues(batch, { name, kind: 'field' }));
  return (field: FieldColumn) => {
    const identity = fieldIdentity(field);
    return (i: number) => {
      const row = rowOf(field, i);
      const key = keyFields.map(({ at, dictionary }) => dictionary?.[at(row)] ?? at(row));
      const value = field.texts?.[field.values[i]] ?? String(field.values[i]);
      const rest = [
        key,
        batch.nanos?.[row] ?? 0,
        value,
        field.stale?.[i] ?? 0,
        field.histograms?.[i],
      ];
      return `${identity}${tagSets[batch.tagSets[row]]}${batch.times[row]}${JSON.stringify(rest)}`;
    };
  };
}

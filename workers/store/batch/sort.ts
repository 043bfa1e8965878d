import type { Overwrite } from '../../model/catalog';
import { free } from '../../model/free';
import { rowOf, type TagColumn } from '../../model/rows';
import type { MeasurementSchema } from '../../model/schema';
import type { Pacer } from '../../model/task';
import { sortDictionary } from './dictionary';
import { keysOf, type Key } from './keys';
import { moveField, type OnOverwrite } from './move-field';
import { placeCodes, placeNumbers, takeCodes } from './order';
import { placeRows, shadowEarlier } from './place-rows';
import { rankByKeys } from './radix';
import { isSameValue, type StoredBatch, type StoredField } from './values';

/** Rows in key order, each identity once, with sorted dictionaries and distinct tag sets. */
export interface SortedBatch extends StoredBatch {
  keys: Key[];
}

export type OverwriteListener = (isRepeat: boolean, describe: () => Overwrite | undefined) => void;

/** A sorted copy of a batch. Where rows share an identity, the later wins, field by field. */
export async function sortBatch(
  input: StoredBatch,
  schema: MeasurementSchema | undefined,
  pacer: Pacer,
  onOverwrite?: OverwriteListener,
): Promise<SortedBatch> {
  const tags: TagColumn[] = [];
  for (const { name, values, codes } of input.tags) {
    const sorted = sortDictionary(values, codes);
    if (sorted.values.length > 1) tags.push({ name, ...sorted });
    if (pacer.due()) await pacer.pause();
  }
  const keys = keysOf({ ...input, tags }, schema);
  const batch = await rankTagSets({ ...input, tags }, keys, pacer);
  if (pacer.due()) await pacer.pause();

  const placement = await placeRows(batch, keys, pacer);
  const hasKeyFields = keys.some((key) => key.kind === 'field');
  const fields: StoredField[] = [];
  for (const field of hasKeyFields ? shadowEarlier(batch) : batch.fields) {
    if (pacer.due()) await pacer.pause();
    const { lines, measurement } = input;
    const report: OnOverwrite = (lost, kept) =>
      onOverwrite?.(isSameValue(field, lost, kept), () => {
        if (!lines) return undefined;
        const [line, byLine] = [lost, kept].map((i) => lines[rowOf(field, i)]);
        return { measurement, field: field.name, line, byLine };
      });
    if (field.values.length > 0) fields.push(moveField(field, placement, report));
  }
  const sorted = {
    ...batch,
    keys,
    tagSets: placeCodes(batch.tagSets, placement),
    times: placeNumbers(batch.times, placement),
    nanos: batch.nanos && placeCodes(batch.nanos, placement),
    lines: undefined,
    fields,
  };
  [placement.codes, batch.tagSets, ...tags.map(({ codes }) => codes)].forEach(free);
  return sorted;
}

/** Renumbers the tag sets in key order, so that equal ones become one. */
async function rankTagSets(
  batch: StoredBatch,
  keys: readonly Key[],
  pacer: Pacer,
): Promise<StoredBatch> {
  const tags = keys.flatMap((key) =>
    batch.tags.filter((tag) => key.kind === 'tag' && tag.name === key.name),
  );
  const columns = tags.map(({ codes, values }) => ({ codes, size: values.length }));
  const ranks = await rankByKeys(batch.tagSetCount, columns, pacer);
  return {
    ...batch,
    tagSetCount: ranks.size,
    tags: tags.map((tag) => ({ ...tag, codes: placeCodes(tag.codes, ranks) })),
    tagSets: takeCodes(ranks.codes, batch.tagSets),
  };
}

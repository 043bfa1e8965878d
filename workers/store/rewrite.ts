import { FerulaError } from '../model/errors';
import { labelValue } from '../model/labels';
import type { LabelFilter } from '../model/scan';
import { overlaps, type TimeRange } from '../model/time';
import type { Key } from './batch/keys';
import { rankCodes, takeCodes } from './batch/order';
import { filterRows, keepValues } from './batch/take';
import type { StoredBatch, StoredField } from './batch/values';
import type { Draft } from './draft';
import { RowPart, type Part } from './part/part';
import { readWholePart } from './part/read-batch';
import type { Segment } from './segment';
import { SegmentWriter } from './segment-writer';
import { selectSeries } from './series/select';

/** What becomes of a part. A function writes what is left of it. */
type Fate = 'keep' | 'drop' | ((writer: SegmentWriter) => Promise<void>);

/** The segments of a database: all, or those that pass. */
export interface Scope {
  db: string;
  includes?: (segment: Segment) => boolean;
}

/**
 * Writes anew each segment of a database in which a part is dropped or changed, so that deleted
 * data leaves the disk. The other parts are copied as they are, and the order of writes is kept.
 */
export async function rewriteParts(
  draft: Draft,
  { db, includes = () => true }: Scope,
  fateOf: (part: Part) => Fate | Promise<Fate>,
): Promise<void> {
  for (const segment of (await draft.snapshot()).segments) {
    if (!segment.record.databases.includes(db) || !includes(segment)) continue;
    if (segment.damage) throw new FerulaError('damaged', segment.damage);
    await rewriteSegment(draft, segment, (part) =>
      part.descriptor.database === db ? fateOf(part) : 'keep',
    );
  }
}

async function rewriteSegment(
  draft: Draft,
  segment: Segment,
  fateOf: (part: Part) => Fate | Promise<Fate>,
): Promise<void> {
  const writer = new SegmentWriter(draft);
  let changed = false;
  const uncopied: Part[] = [];
  const copy = async () => {
    for (const { descriptor } of uncopied.splice(0)) await writer.copy(descriptor, segment.data);
  };
  for (const part of segment.parts) {
    if (draft.pacer.due()) await draft.pacer.pause();
    const fate = await fateOf(part);
    if (fate === 'keep') uncopied.push(part);
    else changed = true;
    if (typeof fate === 'string') continue;
    await copy();
    await fate(writer);
  }
  if (!changed) return;
  await copy();
  const { sequence, data, cutFrom = [] } = segment.record;
  const rest = await writer.close(sequence);
  draft.replace([segment], rest && { ...rest, cutFrom: [...cutFrom, data.id] });
}

export function dropMeasurement(draft: Draft, db: string, name: string): Promise<void> {
  return rewriteParts(draft, { db }, (part) => {
    if (!part.holds(name)) return 'keep';
    if (part instanceof RowPart || part.measurements().length === 1) return 'drop';
    return (writer) => writer.addSeries(part, { measurements: new Set([name]) });
  });
}

/** Deletes the samples that the filters pick in the range. Text goes with them in these measurements. */
export function deleteSamples(
  draft: Draft,
  scope: Scope,
  filters: readonly LabelFilter[],
  range: TimeRange,
  measurements: Pick<ReadonlySet<string>, 'has'>,
): Promise<void> {
  return rewriteParts(draft, scope, async (part): Promise<Fate> => {
    if (!overlaps(part.descriptor, range)) return 'keep';
    const { start, end } = part.descriptor;
    const isCovered = filters.length === 0 && range.start <= start && end <= range.end;
    if (isCovered && part.measurements().every((name) => measurements.has(name))) return 'drop';
    if (!(part instanceof RowPart)) {
      const { series } = await selectSeries(part, { filters, range });
      if (series.length === 0) return 'keep';
      return (writer) => writer.addSeries(part, { samples: { series, range } });
    }
    const { measurement, keys, batch: number } = part.descriptor;
    if (!measurements.has(measurement)) return 'keep';
    const rest = withoutSeries(await readWholePart(part), keys, filters, range);
    return rest ? (writer) => writer.add(rest, { number }) : 'keep';
  });
}

/** The batch less the values that the filters pick in the range, if any. Text has only its tags as labels. */
function withoutSeries(
  batch: StoredBatch,
  keys: readonly Key[],
  filters: readonly LabelFilter[],
  { start, end }: TimeRange,
): StoredBatch | undefined {
  let removed = false;
  const occupied = new Uint8Array(batch.times.length);
  const fields = batch.fields.map((field) => {
    const picked = pickedTagSets(batch, field, filters);
    const kept = keepValues(
      field,
      (row) => !picked(batch.tagSets[row]) || batch.times[row] < start || batch.times[row] > end,
    );
    removed ||= kept.values.length < field.values.length;
    for (const row of kept.rows) occupied[row] = 1;
    return kept;
  });
  if (!removed) return undefined;
  const stays = (row: number) => occupied[row] === 1;
  // Without their key, rows that only it told apart would become one.
  for (const [i, field] of batch.fields.entries()) {
    if (!keys.some(({ name, kind }) => kind === 'field' && name === field.name)) continue;
    if (keepValues(field, stays).values.length === fields[i].values.length) continue;
    throw new FerulaError(
      'input',
      `"${field.name}" is a key of the measurement "${batch.measurement}", so it can go only with ` +
        'its whole rows. Nothing was deleted. Select by tags alone, or drop the measurement.',
    );
  }
  const rest = filterRows({ ...batch, fields }, stays);
  // The tags of deleted series must leave the dictionaries too.
  const { codes: tagSets, distinct } = rankCodes(rest.tagSets, rest.tagSetCount);
  const tags = rest.tags.map((tag) => ({ ...tag, codes: takeCodes(tag.codes, distinct) }));
  return { ...rest, tagSets, tagSetCount: distinct.length, tags };
}

function pickedTagSets(
  batch: StoredBatch,
  { labels = {} }: StoredField,
  filters: readonly LabelFilter[],
): (tagSet: number) => boolean {
  const valueOf = (name: string, tagSet: number) => {
    const tag = !Object.hasOwn(labels, name) && batch.tags.find((column) => column.name === name);
    return tag ? tag.values[tag.codes[tagSet]] : labelValue(labels, name);
  };
  let last = { tagSet: -1, picked: false };
  return (tagSet) => {
    if (tagSet !== last.tagSet) {
      const passes = (filter: LabelFilter) => filter.matches(valueOf(filter.name, tagSet));
      last = { tagSet, picked: filters.every(passes) };
    }
    return last.picked;
  };
}

import { free } from '../../model/free';
import type { RowBatch } from '../../model/rows';
import type { Pacer } from '../../model/task';
import { moveField } from '../batch/move-field';
import { lowerBound, placeCodes, placeNumbers, takeCodes, takeNumbers } from '../batch/order';
import { dealRows } from '../batch/place-rows';
import { sortBatch, type OverwriteListener } from '../batch/sort';
import { sliceValues, type StoredBatch } from '../batch/values';
import type { SetsBuilder } from '../labels/sets-builder';
import type { SeriesBuilder } from './builder';

/** Adds rows that hold only numbers to a builder, as a piece of a series for each tag set and field. */
export async function addRows(
  builder: SeriesBuilder,
  given: StoredBatch,
  pacer: Pacer,
  onOverwrite?: OverwriteListener,
): Promise<void> {
  let { batch, tagsOf } = withDistinctTags(given, builder.sets);
  let dealt = dealRows(batch);
  // Rows from a real writer rise in time, and so need no sort and overwrite nothing.
  if (!dealt.rises) {
    const sorted = await sortBatch(given, undefined, pacer, onOverwrite);
    ({ batch, tagsOf } = withDistinctTags(sorted, builder.sets));
    dealt = dealRows(batch);
  }
  const { ends, places } = dealt;
  const times = places ? placeNumbers(batch.times, places) : batch.times;
  const nanos = places && batch.nanos ? placeCodes(batch.nanos, places) : batch.nanos;
  // For each tag set, the timeline of all its rows, once a field has needed it.
  const whole = new Int32Array(ends.length).fill(-1);

  for (const unplaced of batch.fields) {
    if (unplaced.values.length === 0) continue;
    const column = places ? moveField(unplaced, places, () => undefined) : unplaced;
    const { rows, values } = column;
    const field = builder.field(batch.measurement, column);
    for (let from = 0, to = 0; from < values.length; from = to) {
      const set = lowerBound(ends, (rows ? rows[from] : from) + 1);
      const [first, end] = [set === 0 ? 0 : ends[set - 1], ends[set]];
      to = rows ? lowerBound(rows, end, from) : end;
      let timeline = whole[set];
      if (rows && to - from < end - first) {
        const own = rows.subarray(from, to);
        timeline = builder.timelines.add(takeNumbers(times, own), nanos && takeCodes(nanos, own));
      } else if (timeline < 0) {
        timeline = builder.timelines.add(times.subarray(first, end), nanos?.subarray(first, end));
        whole[set] = timeline;
      }
      builder.add(field, tagsOf[set], timeline, sliceValues(column, from, to));
      if (pacer.spend(to - from + 256)) await pacer.pause();
    }
    if (places) free(values);
  }
  if (places) [times, places.codes].forEach(free);
}

/** Numbers each tag set in `sets`. The rows of equal tag sets go to the first of them. */
function withDistinctTags<Batch extends RowBatch>(batch: Batch, sets: SetsBuilder) {
  const { tags, tagSetCount } = batch;
  const pairsOf = tags.map(({ values }) => new Int32Array(values.length).fill(-1));
  const tagsOf = new Uint32Array(tagSetCount);
  const sameAs = new Uint32Array(tagSetCount);
  const firsts = new Map<number, number>();
  for (let set = 0; set < tagSetCount; set++) {
    const pairs: number[] = [];
    for (let tag = 0; tag < tags.length; tag++) {
      const { name, values, codes } = tags[tag];
      const [code, known] = [codes[set], pairsOf[tag]];
      if (code === 0) continue;
      if (known[code] < 0) known[code] = sets.pair(name, values[code]);
      pairs.push(known[code]);
    }
    tagsOf[set] = sets.add(pairs);
    sameAs[set] = firsts.get(tagsOf[set]) ?? set;
    firsts.set(tagsOf[set], sameAs[set]);
  }
  if (firsts.size === tagSetCount) return { batch, tagsOf };
  return { batch: { ...batch, tagSets: takeCodes(sameAs, batch.tagSets) }, tagsOf };
}

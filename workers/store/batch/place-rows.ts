import { free } from '../../model/free';
import { rowOf } from '../../model/rows';
import type { Pacer } from '../../model/task';
import { keyValues, type Key } from './keys';
import { placeCodes, placeNumbers, rankNumbers, sequence, takeCodes, type Ranks } from './order';
import { rankByKeys } from './radix';
import { orderByTime } from './time-order';
import type { StoredBatch, StoredField } from './values';

/**
 * Each row's place in the sorted batch; rows with one identity get one place. The batch's tag sets
 * must be numbered in key order.
 */
export async function placeRows(
  batch: StoredBatch,
  keys: readonly Key[],
  pacer: Pacer,
): Promise<Ranks> {
  const bySeries =
    keys.slice(0, -1).every(({ kind }) => kind === 'tag') && keys.at(-1)?.kind === 'time';
  return bySeries ? placeBySeries(batch) : rankRows(batch, keys, pacer);
}

/** Rows dealt out to their tag sets, each set's in the order written. */
export interface DealtRows {
  /** Where each set's rows end. */
  ends: Uint32Array;
  /** Absent where every row stays where it is. */
  places?: Ranks;
  /** Whether each set's milliseconds rise. */
  rises: boolean;
}

export function dealRows({ tagSets, tagSetCount, times }: StoredBatch): DealtRows {
  const size = times.length;
  const ends = new Uint32Array(tagSetCount + 1);
  let rises = true;
  let row = 0;
  // Fast path, for as long as the rows come set by set.
  for (let set = 0; set < tagSetCount; set++) {
    const first = row;
    for (; row < size && tagSets[row] === set; row++) {
      if (row > first && times[row] <= times[row - 1]) rises = false;
    }
    ends[set + 1] = row - first;
  }
  const isInPlace = row === size;
  for (; row < size; row++) ends[tagSets[row] + 1]++;
  for (let set = 1; set <= tagSetCount; set++) ends[set] += ends[set - 1];
  if (isInPlace) return { ends: ends.subarray(1), rises };

  const codes = new Uint32Array(size);
  const latest = new Float64Array(tagSetCount).fill(-Infinity);
  for (row = 0; row < size; row++) {
    const set = tagSets[row];
    codes[row] = ends[set]++;
    if (times[row] <= latest[set]) rises = false;
    latest[set] = times[row];
  }
  free(latest);
  return { ends: ends.subarray(0, -1), places: { codes, size }, rises };
}

/** Fast path, for tags then time: deal the rows out to their series, then order each by time. */
function placeBySeries(batch: StoredBatch): Ranks {
  const size = batch.times.length;
  const { ends, places = { codes: sequence(size), size }, rises } = dealRows(batch);
  return rises ? places : orderEachSeries(batch, places, ends);
}

function orderEachSeries(batch: StoredBatch, dealt: Ranks, ends: Uint32Array): Ranks {
  const times = placeNumbers(batch.times, dealt);
  const nanos = batch.nanos && placeCodes(batch.nanos, dealt);
  const order = sequence(dealt.size);
  const places = new Uint32Array(dealt.size);
  let size = 0;
  for (let set = 0, from = 0; set < ends.length; from = ends[set++]) {
    orderByTime(order, from, ends[set], times, nanos);
    for (let i = from; i < ends[set]; i++) {
      const repeats =
        i > from &&
        times[order[i]] === times[order[i - 1]] &&
        (!nanos || nanos[order[i]] === nanos[order[i - 1]]);
      places[order[i]] = repeats ? size - 1 : size++;
    }
  }
  return { codes: takeCodes(places, dealt.codes), size };
}

function rankRows(batch: StoredBatch, keys: readonly Key[], pacer: Pacer): Promise<Ranks> {
  const columns = keys.flatMap((key): Ranks[] => {
    const { dictionary, at } = keyValues(batch, key);
    const values = batch.times.map((_, row) => at(row));
    if (dictionary) return [{ codes: new Uint32Array(values), size: dictionary.length }];
    const ranks = rankNumbers(values);
    const { nanos } = batch;
    return key.kind === 'time' && nanos ? [ranks, rankNumbers(new Float64Array(nanos))] : [ranks];
  });
  return rankByKeys(batch.times.length, columns, pacer);
}

/** The fields, with each number marked that a later row of the same tags and time follows. */
export function shadowEarlier(batch: StoredBatch): StoredField[] {
  const { codes: instants, size } = placeBySeries(batch);
  if (size === batch.times.length) return batch.fields;
  const seenIn = new Int32Array(size).fill(-1);
  return batch.fields.map((field, f) => {
    if (field.texts) return field;
    const shadowed = field.shadowed?.slice() ?? new Uint8Array(field.values.length);
    for (let i = field.values.length - 1; i >= 0; i--) {
      if (shadowed[i]) continue;
      const instant = instants[rowOf(field, i)];
      if (seenIn[instant] === f) shadowed[i] = 1;
      seenIn[instant] = f;
    }
    return { ...field, shadowed };
  });
}

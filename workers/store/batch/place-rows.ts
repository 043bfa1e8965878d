import { keyValues, type Key } from './keys';
import { groupRanks, orderBy, rankNumbers, representatives, type Ranks } from './order';
import { orderByTime } from './time-order';
import { rowOf, type StoredBatch, type StoredField } from './values';

/** Where rows go in the sorted batch. Rows with one identity go to one place. */
export interface Placement {
  /** For each place, a row that goes there. */
  sources: Uint32Array;
  /** For each row, its place. Computed when first asked for. */
  places(): Uint32Array;
}

/** The batch's tag sets must be numbered in key order. */
export function placeRows(batch: StoredBatch, keys: readonly Key[]): Placement {
  if (keys.slice(0, -1).every((key) => key.kind === 'tag') && keys.at(-1)?.kind === 'time') {
    return placeBySeries(batch);
  }
  const ranks = rankRows(batch, keys);
  return { sources: representatives(ranks), places: () => ranks.codes };
}

/** Fast path, for tags then time: deal the rows out to their series, then order each by time. */
function placeBySeries({ tagSets, tagSetCount, times, nanos }: StoredBatch): Placement {
  const count = times.length;
  const ends = new Uint32Array(tagSetCount + 1);
  for (let row = 0; row < count; row++) ends[tagSets[row] + 1]++;
  for (let set = 1; set < tagSetCount; set++) ends[set] += ends[set - 1];
  const order = new Uint32Array(count);
  for (let row = 0; row < count; row++) order[ends[tagSets[row]]++] = row;

  const repeats = new Uint8Array(count);
  let distinct = count;
  for (let set = 0, from = 0; set < tagSetCount; from = ends[set++]) {
    if (strictlyAscends(order, from, ends[set], times)) continue;
    orderByTime(order, from, ends[set], times, nanos);
    for (let i = from + 1; i < ends[set]; i++) {
      if (times[order[i]] !== times[order[i - 1]]) continue;
      if (nanos && nanos[order[i]] !== nanos[order[i - 1]]) continue;
      repeats[i] = 1;
      distinct--;
    }
  }
  let places: Uint32Array | undefined;
  return {
    sources: distinct === count ? order : order.filter((_, i) => repeats[i] === 0),
    places: () => (places ??= invert(order, repeats)),
  };
}

function strictlyAscends(order: Uint32Array, from: number, to: number, times: Float64Array) {
  for (let i = from + 1; i < to; i++) if (times[order[i]] <= times[order[i - 1]]) return false;
  return true;
}

function invert(order: Uint32Array, repeats: Uint8Array): Uint32Array {
  const places = new Uint32Array(order.length);
  for (let i = 0, place = -1; i < order.length; i++) places[order[i]] = place += 1 - repeats[i];
  return places;
}

function rankRows(batch: StoredBatch, keys: readonly Key[]): Ranks {
  const columns = keys.flatMap((key): Ranks[] => {
    const { dictionary, at } = keyValues(batch, key);
    const values = batch.times.map((_, row) => at(row));
    if (dictionary) return [{ codes: new Uint32Array(values), size: dictionary.length }];
    const ranks = rankNumbers(values);
    const { nanos } = batch;
    return key.kind === 'time' && nanos ? [ranks, rankNumbers(new Float64Array(nanos))] : [ranks];
  });
  return groupRanks(orderBy(batch.times.length, columns), columns);
}

/** The fields, with each number marked that a later row of the same tags and time follows. */
export function shadowEarlier(batch: StoredBatch): StoredField[] {
  const { sources, places } = placeBySeries(batch);
  if (sources.length === batch.times.length) return batch.fields;
  const instants = places();
  const seenIn = new Int32Array(sources.length).fill(-1);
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

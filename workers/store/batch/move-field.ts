import { rowOf } from '../../model/rows';
import { placeNumbers, type Ranks } from './order';
import { takeValues, type StoredField } from './values';

/** Gets the positions among the field's values of the one that is lost and the one that stays. */
export type OnOverwrite = (lost: number, kept: number) => void;

/** Below this share of the rows, sorting a field's own values beats sweeping every row. */
const SPARSE = 1 / 16;

/** Moves a field's values to their rows' places. Of those that meet, the last stays. */
export function moveField(
  field: StoredField,
  placement: Ranks,
  onOverwrite: OnOverwrite,
): StoredField {
  const { codes: places, size } = placement;
  const count = field.values.length;
  const { stale, shadowed, histograms, startTimes } = field;
  // Fast path, for plain numbers in every row with none overwritten.
  if (!field.rows && count === size && !(stale ?? shadowed ?? histograms ?? startTimes)) {
    return { ...field, values: placeNumbers(field.values, placement) };
  }

  const rows = new Uint32Array(count);
  const positions = new Uint32Array(count);
  let kept = 0;
  if (count < size * SPARSE) {
    const packed = new Float64Array(count);
    for (let i = 0; i < count; i++) packed[i] = places[rowOf(field, i)] * count + i;
    for (const entry of packed.sort()) {
      const place = Math.floor(entry / count);
      const i = entry - place * count;
      if (kept > 0 && rows[kept - 1] === place) onOverwrite(positions[--kept], i);
      rows[kept] = place;
      positions[kept++] = i;
    }
  } else {
    const latest = new Int32Array(size).fill(-1);
    for (let i = 0; i < count; i++) {
      const place = places[rowOf(field, i)];
      if (latest[place] >= 0) onOverwrite(latest[place], i);
      latest[place] = i;
    }
    for (let place = 0; place < latest.length; place++) {
      if (latest[place] < 0) continue;
      rows[kept] = place;
      positions[kept++] = latest[place];
    }
  }
  return {
    ...field,
    ...takeValues(field, positions.subarray(0, kept)),
    rows: kept === size ? undefined : rows.subarray(0, kept),
  };
}

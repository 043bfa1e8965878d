import type { Placement } from './place-rows';
import { rowOf, takeValues, type StoredField } from './values';

export type OnOverwrite = (row: number, byRow: number) => void;

/** Below this share of the rows, sorting a field's own values beats sweeping every row. */
const SPARSE = 1 / 16;

/** Moves a field's values to their rows' places. Of those that meet, the last stays. */
export function moveField(
  field: StoredField,
  placement: Placement,
  onOverwrite: OnOverwrite,
): StoredField {
  const { sources } = placement;
  const count = field.values.length;
  if (!field.rows && count === sources.length) return { ...field, ...takeValues(field, sources) };

  const rows = new Uint32Array(count);
  const positions = new Uint32Array(count);
  const places = placement.places();
  let kept = 0;
  if (count < sources.length * SPARSE) {
    const packed = new Float64Array(count);
    for (let i = 0; i < count; i++) packed[i] = places[rowOf(field, i)] * count + i;
    for (const entry of packed.sort()) {
      const place = Math.floor(entry / count);
      const i = entry - place * count;
      if (kept > 0 && rows[kept - 1] === place) {
        onOverwrite(rowOf(field, positions[--kept]), rowOf(field, i));
      }
      rows[kept] = place;
      positions[kept++] = i;
    }
  } else {
    const latest = new Int32Array(sources.length).fill(-1);
    for (let i = 0; i < count; i++) {
      const place = places[rowOf(field, i)];
      if (latest[place] >= 0) onOverwrite(rowOf(field, latest[place]), rowOf(field, i));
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
    rows: kept === sources.length ? undefined : rows.subarray(0, kept),
  };
}

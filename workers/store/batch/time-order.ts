/** Up to this many rows are sorted by insertion. */
const FEW = 16;

/**
 * Puts `order[from…to)`, which ascends, in order of time, keeping the order of equal instants.
 * Costs one pass when it is in that order already, as rows from a real writer are.
 */
export function orderByTime(
  order: Uint32Array,
  from: number,
  to: number,
  times: Float64Array,
  nanos: Uint32Array | undefined,
): void {
  let next = from + 1;
  while (next < to && compareRows(order[next - 1], order[next], times, nanos) <= 0) next++;
  if (next >= to) return;
  if (to - from > FEW) return dealOut(order.subarray(from, to), times, nanos);
  for (; next < to; next++) {
    const row = order[next];
    let at = next;
    for (; at > from && compareRows(order[at - 1], row, times, nanos) > 0; at--) {
      order[at] = order[at - 1];
    }
    order[at] = row;
  }
}

function compareRows(a: number, b: number, times: Float64Array, nanos: Uint32Array | undefined) {
  return times[a] - times[b] || (nanos ? nanos[a] - nanos[b] : 0);
}

/** Samples are spread evenly, so dealing rows into as many equal stretches nearly sorts them. */
function dealOut(rows: Uint32Array, times: Float64Array, nanos: Uint32Array | undefined): void {
  const count = rows.length;
  let first = Infinity;
  let last = -Infinity;
  for (let i = 0; i < count; i++) {
    first = Math.min(first, times[rows[i]]);
    last = Math.max(last, times[rows[i]]);
  }
  if (first === last) return void rows.sort((a, b) => compareRows(a, b, times, nanos) || a - b);

  const scale = (count - 1) / (last - first);
  const stretchOf = (row: number) => Math.round((times[row] - first) * scale);
  const ends = new Uint32Array(count + 1);
  for (let i = 0; i < count; i++) ends[stretchOf(rows[i]) + 1]++;
  for (let i = 1; i < count; i++) ends[i] += ends[i - 1];
  const before = rows.slice();
  for (let i = 0; i < count; i++) rows[ends[stretchOf(before[i])]++] = before[i];
  for (let i = 0, from = 0; i < count; from = ends[i++]) {
    if (ends[i] - from > 1) orderByTime(rows, from, ends[i], times, nanos);
  }
}

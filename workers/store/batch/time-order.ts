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
  if (inOrder(order, from, to, times, nanos)) return;
  const rows = order.subarray(from, to);
  if (sortPacked(rows, times) && inOrder(order, from, to, times, nanos)) return;
  rows.sort((a, b) => times[a] - times[b] || (nanos ? nanos[a] - nanos[b] : 0) || a - b);
}

function inOrder(
  order: Uint32Array,
  from: number,
  to: number,
  times: Float64Array,
  nanos: Uint32Array | undefined,
): boolean {
  for (let i = from + 1; i < to; i++) {
    const gap = times[order[i]] - times[order[i - 1]];
    if (gap < 0 || (gap === 0 && nanos && nanos[order[i]] < nanos[order[i - 1]])) return false;
  }
  return true;
}

/** Fast path, when a row's millisecond and position fit one float: a sort with no comparator. */
function sortPacked(rows: Uint32Array, times: Float64Array): boolean {
  const count = rows.length;
  const origin = times[rows[0]];
  const packed = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    packed[i] = (times[rows[i]] - origin) * count + i;
    if (Math.abs(packed[i]) > 2 ** 52) return false;
  }
  packed.sort();
  const before = rows.slice();
  for (let i = 0; i < count; i++) {
    rows[i] = before[packed[i] - Math.floor(packed[i] / count) * count];
  }
  return true;
}

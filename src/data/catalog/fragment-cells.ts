export interface PartFragments {
  fragments: number;
  kept: readonly (readonly [from: number, to: number])[];
}

interface FragmentCells {
  read: number;
  total: number;
  /** How many neighbouring fragments one cell stands for. */
  perCell: number;
  /** The share of each cell's fragments that is read, and whether a part begins in it. */
  cells: { share: number; startsPart: boolean }[];
}

/** Lays all parts end to end in at most `most` cells. */
export function fragmentCells(parts: readonly PartFragments[], most: number): FragmentCells {
  const total = parts.reduce((sum, { fragments }) => sum + fragments, 0);
  const perCell = Math.max(1, Math.ceil(total / most));
  const counts = new Array<number>(Math.ceil(total / perCell)).fill(0);
  const starts = new Set<number>();
  let offset = 0;
  for (const { fragments, kept } of parts) {
    starts.add(Math.floor(offset / perCell));
    for (const [from, to] of kept) {
      for (let at = from; at < to; at++) counts[Math.floor((offset + at) / perCell)]++;
    }
    offset += fragments;
  }
  const cells = counts.map((count, cell) => ({
    share: count / Math.min(perCell, total - cell * perCell),
    startsPart: starts.has(cell),
  }));
  return { read: counts.reduce((sum, count) => sum + count, 0), total, perCell, cells };
}

import type { Histogram } from '../../model/histogram/histogram';
import type { LabelTable } from '../labels/table';
import type { Meter } from './meter';
import { HISTOGRAM, type Row } from './row';
import type { Vector } from './vector';

const SMALLEST_SLAB = 256;
const LARGEST_SLAB = 1 << 19;

/** Below this many cells, a loop copies faster than making views does. */
const BULK_COPY = 48;

type Cells = Pick<Row, 'kinds' | 'values'>;

function copyCells(source: Cells, from: number, to: number, target: Cells, at: number): void {
  if (to - from >= BULK_COPY) {
    target.kinds.set(source.kinds.subarray(from, to), at);
    target.values.set(source.values.subarray(from, to), at);
    return;
  }
  for (let cell = from; cell < to; cell++, at++) {
    target.kinds[at] = source.kinds[cell];
    target.values[at] = source.values[cell];
  }
}

/** Rows kept in memory, packed into a few slabs with no object per row. Counts against the limit. */
export class RowStore {
  /** For each row, the number that it was added with. */
  readonly sources: number[] = [];
  private readonly froms: number[] = [];
  private readonly tos: number[] = [];
  private readonly slabOfRow: number[] = [];
  private readonly offsets: number[] = [];
  private readonly slabs = [{ kinds: new Uint8Array(0), values: new Float64Array(0) }];
  private readonly histograms = new Map<number, Histogram[]>();
  private used = 0;
  private cells = 0;

  constructor(private readonly meter: Meter) {}

  get count(): number {
    return this.sources.length;
  }

  /** Copies a row in, unless it is empty. Tells whether it did. */
  add(row: Row, source: number): boolean {
    if (!row.trim()) return false;
    const { from, to } = row;
    const offset = this.reserve(to - from);
    copyCells(row, from, to, this.slabs[this.slabs.length - 1], offset);
    if (row.hasHistograms) this.histograms.set(this.count, row.histograms.slice(from, to));
    this.sources.push(source);
    this.froms.push(from);
    this.tos.push(to);
    this.slabOfRow.push(this.slabs.length - 1);
    this.offsets.push(offset);
    return true;
  }

  /** Copies a row out. */
  load(index: number, row: Row): void {
    const from = this.froms[index];
    const to = this.tos[index];
    const offset = this.offsets[index];
    row.open(from, to);
    copyCells(this.slabs[this.slabOfRow[index]], offset, offset + to - from, row, from);
    const histograms = this.histograms.size > 0 ? this.histograms.get(index) : undefined;
    if (!histograms) return;
    for (let step = from; step < to; step++) {
      if (row.kinds[step] === HISTOGRAM) row.set(step, histograms[step - from]);
    }
  }

  /** Lends the rows as a vector, and keeps them. */
  view(labels: LabelTable): Vector {
    return {
      labels,
      read: (series, row) => {
        this.load(series, row);
        return true;
      },
    };
  }

  /** Hands the rows over as a vector. Each stops counting against the limit once it is read. */
  drain(labels: LabelTable): Vector {
    return {
      labels,
      read: (series, row) => {
        this.load(series, row);
        this.meter.release(row.to - row.from);
        return true;
      },
    };
  }

  /** Stops counting the rows against the limit. Not for a store that is drained. */
  release(): void {
    this.meter.release(this.cells);
  }

  private reserve(cells: number): number {
    this.meter.hold(cells);
    this.cells += cells;
    const room = this.slabs[this.slabs.length - 1].kinds.length;
    if (this.used + cells > room) {
      const size = Math.max(cells, SMALLEST_SLAB, Math.min(2 * room, LARGEST_SLAB));
      this.slabs.push({ kinds: new Uint8Array(size), values: new Float64Array(size) });
      this.used = 0;
    }
    this.used += cells;
    return this.used - cells;
  }
}

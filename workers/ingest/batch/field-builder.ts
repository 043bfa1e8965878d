import type { Histogram } from '../../model/histogram/histogram';
import { widerType, type FieldColumn, type FieldType } from '../../model/rows';
import type { SampleValues } from '../../model/scan';
import { FloatColumn, IntegerColumn } from './column';
import type { Memory } from './memory';

/** What only some PromQL-shaped data has, by position among the field's values. */
interface Extras {
  stale: IntegerColumn;
  startTimes: FloatColumn;
  histograms: Map<number, Histogram>;
}

/** One field of one measurement. Rows must not descend. */
export class FieldBuilder {
  private count = 0;
  private lastRow = -1;
  private type: FieldType = 'float';
  private readonly values: FloatColumn;
  /** Made once a row has been skipped. */
  private rows: IntegerColumn | undefined;
  private texts: Map<string, number> | undefined;
  private extras: Extras | undefined;

  constructor(
    readonly name: string,
    private readonly memory: Memory,
  ) {
    this.values = new FloatColumn(memory);
  }

  get used(): boolean {
    return this.count > 0;
  }

  /** Returns false when the row had a value already, which this one replaces. */
  add(row: number, value: number, type: FieldType): boolean {
    const { count } = this;
    if (type !== this.type) this.type = count === 0 ? type : widerType(this.type, type);
    if (row === this.lastRow) {
      this.values.set(count - 1, value);
      return false;
    }
    if (row !== count) (this.rows ?? this.listRows()).set(count, row);
    this.values.set(count, value);
    this.count = count + 1;
    this.lastRow = row;
    return true;
  }

  addText(row: number, text: string): boolean {
    const texts = (this.texts ??= new Map<string, number>());
    let position = texts.get(text);
    if (position === undefined) {
      texts.set(text, (position = texts.size));
      this.memory.bytes += 2 * text.length + 64;
    }
    return this.add(row, position, 'string');
  }

  /** Gives a value to each of the rows from `firstRow` on, which must be new. */
  addAll(firstRow: number, samples: SampleValues, type: FieldType): void {
    const { count } = this;
    const { values, stale, startTimes, histograms } = samples;
    this.type = count === 0 ? type : widerType(this.type, type);
    if (firstRow !== count) {
      const rows = this.rows ?? this.listRows();
      for (let i = 0; i < values.length; i++) rows.set(count + i, firstRow + i);
    }
    this.values.setAll(count, values);
    this.count += values.length;
    this.lastRow = firstRow + values.length - 1;
    for (let i = 0; stale && (i = stale.indexOf(1, i)) >= 0; i++) {
      this.openExtras().stale.set(count + i, 1);
    }
    if (startTimes?.some(Boolean)) this.openExtras().startTimes.setAll(count, startTimes);
    histograms?.forEach((histogram, i) => {
      if (!histogram) return;
      this.openExtras().histograms.set(count + i, histogram);
      const buckets = histogram.positive.counts.length + histogram.negative.counts.length;
      this.memory.bytes += 300 + 16 * buckets;
    });
  }

  expect(count: number): void {
    this.values.expect(count);
  }

  finish(rowCount: number): FieldColumn {
    const { count, extras } = this;
    const column: FieldColumn = {
      name: this.name,
      type: this.type,
      values: this.values.take(count),
    };
    if (count < rowCount) column.rows = (this.rows ?? this.listRows()).take(count);
    if (this.texts) column.texts = [...this.texts.keys()];
    if (extras?.stale.used) column.stale = new Uint8Array(extras.stale.take(count));
    if (extras?.startTimes.used) column.startTimes = extras.startTimes.take(count);
    if (extras?.histograms.size) {
      column.histograms = Array.from({ length: count }, (_, i) => extras.histograms.get(i));
    }
    return column;
  }

  private listRows(): IntegerColumn {
    const rows = (this.rows = new IntegerColumn(this.memory));
    for (let row = 0; row < this.count; row++) rows.set(row, row);
    return rows;
  }

  private openExtras(): Extras {
    return (this.extras ??= {
      stale: new IntegerColumn(this.memory),
      startTimes: new FloatColumn(this.memory),
      histograms: new Map(),
    });
  }
}

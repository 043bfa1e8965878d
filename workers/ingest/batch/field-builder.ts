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

  addSample(row: number, samples: SampleValues, index: number): void {
    const position = this.count;
    this.add(row, samples.values[index], 'float');
    const histogram = samples.histograms?.[index];
    const startTime = samples.startTimes?.[index];
    if (samples.stale?.[index]) this.openExtras().stale.set(position, 1);
    if (startTime) this.openExtras().startTimes.set(position, startTime);
    if (histogram) {
      this.openExtras().histograms.set(position, histogram);
      const buckets = histogram.positive.counts.length + histogram.negative.counts.length;
      this.memory.bytes += 300 + 16 * buckets;
    }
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
    if (extras?.stale.used) column.stale = Uint8Array.from(extras.stale.take(count));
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

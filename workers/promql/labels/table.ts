import { compareText, labelValue, putLabel, type Labels } from '../../model/labels';
import type { LabelColumn, SeriesSet } from '../../model/scan';
import type { Meter } from '../runtime/meter';
import { encodeColumn, joinColumns } from './columns';

/**
 * The labels of many series, column by column. A table is derived from another at no cost, and a
 * column is worked out only when somebody asks for it, so no operator keeps an object per series.
 */
export class LabelTable {
  private readonly columns = new Map<string, Promise<LabelColumn>>();

  /**
   * @param names Sorted. It may name a label that no series has.
   * @param nameless With delayed name removal, 1 for each series whose name is to be dropped.
   */
  constructor(
    readonly count: number,
    readonly names: readonly string[],
    private readonly build: (name: string) => LabelColumn | Promise<LabelColumn>,
    readonly nameless?: Uint8Array,
  ) {}

  column(name: string): Promise<LabelColumn> {
    const column =
      this.columns.get(name) ??
      Promise.resolve(
        this.names.includes(name)
          ? this.build(name)
          : { codes: new Uint32Array(this.count), values: [''] },
      );
    this.columns.set(name, column);
    return column;
  }

  /** Gives a way to read one label of any series. */
  async valueReader(name: string): Promise<(series: number) => string> {
    const { codes, values } = await this.column(name);
    return (series) => values[codes[series]];
  }

  /** Gives a way to build the labels of any series as a new object. */
  async labelsReader(): Promise<(series: number) => Labels> {
    const { names } = this;
    const columns = await this.allColumns();
    return (series) => {
      const labels = {};
      for (let i = 0; i < names.length; i++) {
        putLabel(labels, names[i], columns[i].values[columns[i].codes[series]]);
      }
      return labels;
    };
  }

  async allColumns(): Promise<LabelColumn[]> {
    const columns = [];
    for (const name of this.names) columns.push(await this.column(name));
    return columns;
  }
}

export function tableOfSet(meter: Meter, set: SeriesSet): LabelTable {
  return new LabelTable(set.count, set.labelNames, async (name) => {
    if (meter.spend(set.count)) await meter.pause();
    return set.column(name);
  });
}

export function tableOfLabels(meter: Meter, series: readonly Labels[]): LabelTable {
  const names = new Set<string>();
  for (const labels of series) for (const name in labels) names.add(name);
  return new LabelTable(series.length, sorted(names), (name) =>
    encodeColumn(meter, series.length, (i) => labelValue(series[i], name)),
  );
}

/** The given series, in the given order. One may be picked many times. */
export function pickSeries(table: LabelTable, picks: ArrayLike<number>): LabelTable {
  const build = async (name: string) => {
    const { codes, values } = await table.column(name);
    return { codes: gather(codes, picks, new Uint32Array(picks.length)), values };
  };
  const nameless = table.nameless && gather(table.nameless, picks, new Uint8Array(picks.length));
  return new LabelTable(picks.length, table.names, build, nameless);
}

export function keepNames(table: LabelTable, keeps: (name: string) => boolean): LabelTable {
  const names = table.names.filter(keeps);
  return new LabelTable(table.count, names, (name) => table.column(name), table.nameless);
}

/** Adds a label to every series, or replaces it. */
export function withColumn(table: LabelTable, name: string, column: LabelColumn): LabelTable {
  const build = (wanted: string) => (wanted === name ? column : table.column(wanted));
  return new LabelTable(table.count, sorted([...table.names, name]), build, table.nameless);
}

export function withNameless(table: LabelTable, nameless: Uint8Array | undefined): LabelTable {
  return new LabelTable(table.count, table.names, (name) => table.column(name), nameless);
}

/** The series of one table, then those of another. */
export function concatTables(meter: Meter, first: LabelTable, second: LabelTable): LabelTable {
  const count = first.count + second.count;
  const nameless = first.nameless || second.nameless ? new Uint8Array(count) : undefined;
  nameless?.set(first.nameless ?? []);
  nameless?.set(second.nameless ?? [], first.count);
  const build = async (name: string) =>
    joinColumns(meter, await first.column(name), await second.column(name));
  return new LabelTable(count, sorted([...first.names, ...second.names]), build, nameless);
}

function sorted(names: Iterable<string>): string[] {
  return [...new Set(names)].sort(compareText);
}

function gather<T extends Uint8Array | Uint32Array>(from: T, picks: ArrayLike<number>, into: T): T {
  for (let i = 0; i < picks.length; i++) into[i] = from[picks[i]];
  return into;
}

import { FerulaError } from '../../model/errors';
import { METRIC_NAME, putLabel, type Labels } from '../../model/labels';
import type { MeasurementBuilder } from '../batch/measurement-builder';
import { MAX_TAGS, TAG_LIMIT_CAUSE } from '../limits';
import { isNull } from './numbers';

const REMEMBERED_ROWS = 50_000;

/** The columns of a table that give a row its labels. */
export class LabelColumns {
  private readonly nameColumn: number | undefined;
  /** Where the labels come packed in one cell, as the `influx` shell writes those of GROUP BY. */
  private readonly packedColumn: number;
  /** Spares most rows the making of their labels. */
  private readonly tagSets = new WeakMap<MeasurementBuilder, Map<string, number[]>>();

  constructor(
    private readonly names: readonly string[],
    private readonly columns: readonly number[],
    /** Those of whole numbers. pandas writes `200.0` in one that has a gap. */
    private readonly numbered: readonly number[],
  ) {
    if (columns.length > MAX_TAGS) throw new FerulaError('limit', TAG_LIMIT_CAUSE);
    this.nameColumn = columns.find((column) => names[column] === METRIC_NAME);
    this.packedColumn = names.slice(0, 3).join() === 'name,tags,time' ? 1 : -1;
  }

  hasName(cells: readonly string[]): boolean {
    return this.nameColumn !== undefined && Boolean(cells[this.nameColumn]);
  }

  /** One list for all rows with these labels, in which the caller keeps their tag sets. */
  knownTagSets(builder: MeasurementBuilder, cells: readonly string[]): number[] {
    let known = this.tagSets.get(builder);
    if (!known) this.tagSets.set(builder, (known = new Map<string, number[]>()));
    // No cell holds a carriage return: that ends a line.
    let key = '';
    for (const column of this.columns) key += `${cells[column] ?? ''}\r`;
    let tagSets = known.get(key);
    if (!tagSets) {
      if (known.size === REMEMBERED_ROWS) known.clear();
      known.set(key, (tagSets = []));
    }
    return tagSets;
  }

  labelsOf(cells: readonly string[]): Labels {
    const labels: Record<string, string> = {};
    for (const column of this.columns) {
      const written = cells[column] ?? '';
      const cell = this.numbered.includes(column) ? written.replace(/[.,]0+$/, '') : written;
      if (isNull(cell)) continue;
      const pairs = (column === this.packedColumn && unpack(cell)) || [[this.names[column], cell]];
      for (const [name, value] of pairs) putLabel(labels, name, value);
    }
    return labels;
  }
}

/** The names and values in `host=a,dc=b`. Undefined for any other text. */
function unpack(cell: string): string[][] | undefined {
  const pairs = cell
    .split(/(?<!\\),(?=[^,=]+=)/)
    .map((pair) => /^(.+?)(?<!\\)=(.*)$/s.exec(pair)?.slice(1) ?? []);
  if (pairs.length > MAX_TAGS || pairs.some((pair) => pair.length === 0)) return undefined;
  return pairs.map((pair) => pair.map((text) => text.replace(/\\([, =])/g, '$1')));
}

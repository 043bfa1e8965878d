import { FerulaError } from '../../model/errors';
import { labelsKey, METRIC_NAME, type Labels } from '../../model/labels';
import { readSeriesText } from '../exposition/series-text';
import type { Reading } from '../format';
import { stemOf, withName } from '../naming/file-names';
import { LabelColumns } from './label-columns';
import type { Layout } from './layout';
import { isMissing, isRounded, readCellNumber, readMarkedNumber } from './numbers';
import { RecordReader } from './records';
import type { Plan } from './survey';
import { logRow, timeCell, TimeReader } from './times';

const TOTALS = /^(?:#|(?:grand |sub)?totals?\b|sum(?:me)?\b|average\b|mean\b)/i;

/** The number columns whose headers give the same labels, and so can share a row. */
interface Group {
  labels: Labels;
  fields: { column: number; name: string }[];
}

/** Reads a table whose number columns are metrics and whose text columns are labels. */
export class PlainTableReader extends RecordReader {
  private readonly times: TimeReader;
  private readonly measurement: string;
  private readonly names: string[];
  private readonly labelColumns: LabelColumns;
  private readonly mixedColumns: number[];
  private readonly groups: Group[];
  /** The first unit in each column. Another may come after the rows that were surveyed. */
  private readonly units: string[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly layout: Layout,
    private readonly plan: Plan,
  ) {
    super(reading.log, layout.delimiter, layout.headerLine);
    const ofKind = (kind: string) =>
      plan.columns.flatMap((one, i) => (one.kind === kind ? [i] : []));
    this.times = new TimeReader(plan.times);
    this.measurement = stemOf(reading);
    this.names = distinctNames(layout.header);
    this.labelColumns = new LabelColumns(this.names, ofKind('label'));
    this.mixedColumns = ofKind('mixed-units');
    this.groups = this.group(ofKind('number'));
  }

  protected readRecord(cells: string[], line: number): void {
    const { log, layout, reading } = this;
    if (line === layout.headerLine) return;
    const stamp = this.times.read(timeCell(layout, cells));
    if (typeof stamp === 'string') return this.readTimeless(cells, line, stamp);
    const width = layout.header.length;
    if (cells.length > width && cells.slice(width).some((cell) => cell !== '')) {
      const cause = `The row has ${cells.length} cells, and the header ${width}. Put quotes around a cell that holds the separator.`;
      throw this.faultIn(cells, width, cause);
    }
    if (this.mixedColumns.length > 0) log.notice('mixed-units', line, this.mixedColumns.length);

    const byName = this.labelColumns.hasName(cells) ? 'auto' : 'field';
    const naming = reading.options.naming === 'plain' ? 'plain' : byName;
    const builder = reading.batcher.pending.measurement(reading.database, this.measurement, naming);
    const tagSets = this.labelColumns.knownTagSets(builder, cells);
    for (let group = 0; group < this.groups.length; group++) {
      const { labels, fields } = this.groups[group];
      let row: number | undefined;
      for (const { column, name } of fields) {
        const value = this.readValue(cells[column] ?? '', column, line);
        if (value === undefined) continue;
        tagSets[group] ??= builder.tagSet({ ...this.labelColumns.labelsOf(cells), ...labels });
        row ??= builder.addRow(tagSets[group], stamp.time, stamp.nanos, line + reading.lineBase);
        if (!builder.field(name).add(row, value, 'float')) log.notice('repeated-field', line);
      }
      if (row !== undefined) logRow(log, line, stamp);
    }
  }

  private readValue(cell: string, column: number, line: number): number | undefined {
    const { mark } = this.plan.columns[column];
    const number = readMarkedNumber(cell, mark);
    const value = number?.[mark];
    if (number && value !== undefined) {
      if (value !== 0 && number.unit !== (this.units[column] ??= number.unit)) {
        this.log.notice('mixed-units', line);
        return undefined;
      }
      if (number.unit) this.log.notice('unit', line);
      if (isRounded(cell, value)) this.log.notice('rounded', line);
    } else if (cell !== '' || this.layout.header[column] !== '') {
      this.log.notice(isMissing(cell) ? 'empty-value' : 'unreadable-value', line);
    }
    return value;
  }

  /** A row without a time may be a comment, a row of units or totals, or the header again. */
  private readTimeless(cells: string[], line: number, cause: string): void {
    const { header, timeColumn } = this.layout;
    const isHeader = cells[timeColumn] === header[timeColumn] && header[timeColumn] !== '';
    if (isHeader && cells.join() !== header.join()) {
      throw new FerulaError(
        'input',
        `Line ${line} starts another table, with other columns. Save each table as a file of its own.`,
      );
    }
    const isUnits = line === this.layout.headerLine + 1 && !cells.some(readCellNumber);
    if (!isHeader && !isUnits && !TOTALS.test(cells[0]))
      throw this.faultIn(cells, timeColumn, cause);
    this.log.notice('non-data-line', line);
  }

  private group(columns: readonly number[]): Group[] {
    const groups = new Map<string, Group>();
    for (const column of columns) {
      const series = seriesIn(this.names[column]);
      const { [METRIC_NAME]: name, ...labels } = withName(
        series,
        this.reading,
        this.layout.headerLine,
      );
      const group = groups.get(labelsKey(labels)) ?? { labels, fields: [] };
      groups.set(labelsKey(labels), group);
      group.fields.push({ column, name });
    }
    return [...groups.values()];
  }
}

/** Grafana heads a column with its series, such as `up{job="a"}`. Any other header is a name. */
function seriesIn(header: string): Labels {
  try {
    return readSeriesText(header);
  } catch {
    return { [METRIC_NAME]: header };
  }
}

/** A column with no name takes its position, and one with an earlier one's name adds it. */
function distinctNames(header: readonly string[]): string[] {
  const taken = new Set<string>();
  return header.map((written, i) => {
    let name = written || `column_${i + 1}`;
    while (taken.has(name)) name += `_${i + 1}`;
    taken.add(name);
    return name;
  });
}

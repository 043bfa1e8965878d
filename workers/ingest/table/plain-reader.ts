import { labelsKey, METRIC_NAME, type Labels } from '../../model/labels';
import type { ColumnReport } from '../../model/table-report';
import { VALUE_FIELD } from '../../model/rows';
import type { MeasurementBuilder } from '../batch/measurement-builder';
import { readSeriesText } from '../exposition/series-text';
import type { Reading } from '../format';
import { stemOf, withName } from '../naming/file-names';
import { AmountReader } from './amounts';
import { LabelColumns } from './label-columns';
import { isMissing } from './numbers';
import { faultIn } from './records';
import type { Plan } from './survey';
import { previewRows } from './table-log';
import type { Table } from './tables';
import { logRow, timeCell, TimeReader } from './times';

const TOTALS = /^(?:#|(?:grand |sub)?totals?\b|sum(?:me)?\b|average\b|mean\b)/i;

/** The number columns whose headers give the same labels, and so can share a row. */
interface Group {
  labels: Labels;
  /** Whether its one field takes its name from the `name` column. */
  isValue: boolean;
  fields: { column: number; name: string; amounts: AmountReader }[];
}

/** Reads the rows of one table, whose number columns are metrics and whose text columns are labels. */
export class PlainTableReader {
  private readonly times: TimeReader;
  private readonly measurement: string;
  private readonly labelColumns: LabelColumns;
  private readonly nameColumn: number;
  private readonly mixedColumns: number;
  private readonly groups: Group[];
  private readonly span = { start: Infinity, end: -Infinity };

  constructor(
    private readonly reading: Reading,
    private readonly table: Table,
    private readonly plan: Plan,
  ) {
    const { columns } = plan.roles;
    this.times = new TimeReader(plan.times);
    this.measurement = stemOf(reading);
    this.labelColumns = new LabelColumns(
      columns.map(({ name }) => name),
      columns.flatMap(({ role }, i) => (role === 'label' ? i : [])),
      columns.flatMap(({ role, survey, isGuessed }, i) =>
        role === 'label' && isGuessed && survey.isWhole && !survey.isText ? i : [],
      ),
    );
    this.nameColumn = columns.findIndex(({ role }) => role === 'name');
    this.mixedColumns = columns.filter((one) => one.isGuessed && one.role === 'ignore').length;
    const reports = columns.map(({ name, role, note }): ColumnReport => ({ name, role, note }));
    this.groups = this.group(reports);
    this.report(reports);
  }

  /** Throws a `LineFault` before it adds anything. */
  read(cells: string[], line: number): void {
    const { reading, plan } = this;
    const { log } = reading;
    const stamp = this.times.read(timeCell(plan.times, cells));
    if (typeof stamp === 'string') {
      if (!TOTALS.test(cells[0])) throw faultIn(cells, plan.times.timeColumn, stamp);
      return log.notice('non-data-line', line);
    }
    const { header } = this.table;
    if (cells.length > header.length && cells.slice(header.length).some((cell) => cell !== '')) {
      const cause = `The row has ${cells.length} cells, and the header ${header.length}. Put quotes around a cell that holds the separator.`;
      throw faultIn(cells, header.length, cause);
    }
    if (this.nameColumn >= 0 && isMissing(cells[this.nameColumn] ?? '')) {
      throw faultIn(
        cells,
        this.nameColumn,
        'The row names no metric. Fill it in, or remove the row.',
      );
    }
    if (this.mixedColumns > 0) log.notice('mixed-units', line, this.mixedColumns);
    this.span.start = Math.min(this.span.start, stamp.time);
    this.span.end = Math.max(this.span.end, stamp.time);

    let builder: MeasurementBuilder | undefined;
    let tagSets: number[] = [];
    for (let group = 0; group < this.groups.length; group++) {
      const { labels, fields, isValue } = this.groups[group];
      const next = this.builderFor(cells, isValue);
      if (next !== builder) tagSets = this.labelColumns.knownTagSets((builder = next), cells);
      let row: number | undefined;
      for (const { column, name, amounts } of fields) {
        const cell = cells[column] ?? '';
        const value = cell === '' && header[column] === '' ? undefined : amounts.read(cell, line);
        if (value === undefined) continue;
        tagSets[group] ??= builder.tagSet({ ...this.labelColumns.labelsOf(cells), ...labels });
        row ??= builder.addRow(tagSets[group], stamp.time, stamp.nanos, line + reading.lineBase);
        if (!builder.field(name).add(row, value, 'float')) log.notice('repeated-field', line);
      }
      if (row !== undefined) logRow(log, line, stamp);
    }
  }

  private builderFor(cells: readonly string[], isValue: boolean): MeasurementBuilder {
    const { batcher, database, options } = this.reading;
    if (isValue)
      return batcher.pending.measurement(database, cells[this.nameColumn], 'measurement');
    const byName = this.labelColumns.hasName(cells) ? 'auto' : 'field';
    const naming = options.naming === 'plain' ? 'plain' : byName;
    return batcher.pending.measurement(database, this.measurement, naming);
  }

  /** Also tells the reports what came of each column. */
  private group(reports: ColumnReport[]): Group[] {
    const { reading, plan } = this;
    const taken = new Set(reports.map(({ name }) => name));
    const groups = new Map<string, Group>();
    plan.roles.columns.forEach(({ name: header, role, survey, ...told }, column) => {
      const [report, spelling] = [reports[column], plan.spellings[column]];
      const written = seriesIn(header);
      if (written[METRIC_NAME] !== header) report.series = written;
      if (role !== 'metric') return;
      const isValue = this.nameColumn >= 0 && told.isValue === true;
      const series = isValue ? {} : withName(written, reading, this.table.line);
      if (isValue || report.series) report.series = series;
      const { [METRIC_NAME]: name = VALUE_FIELD, ...labels } = series;
      const key = isValue ? 'value' : labelsKey(labels);
      const group = groups.get(key) ?? { labels, isValue, fields: [] };
      groups.set(key, group);
      const add = (field: string, half?: 0 | 1) =>
        group.fields.push({
          column,
          name: field,
          amounts: new AmountReader(spelling, reading.log, half),
        });
      const isPaired = survey.isPaired && !isValue;
      add(name, isPaired ? 0 : undefined);
      if (survey.scales.some(({ factor }) => factor !== (spelling.target ?? factor))) {
        report.note = 'scaled to one unit';
      }
      if (!isPaired) return;
      let second = `${name}_2`;
      while (taken.has(second)) second += '_2';
      add(second, 1);
      report.note = `two amounts; the second is ${second}`;
    });
    return [...groups.values()];
  }

  /** Leaves out the nameless and empty columns with which spreadsheets pad a table. */
  private report(reports: ColumnReport[]): void {
    const { roles } = this.plan;
    const isShown = (_: unknown, i: number) =>
      this.table.header[i] !== '' || roles.columns[i].survey.isSeen || reports[i].role === 'time';
    const clashes = roles.clashes();
    this.reading.log.tables.push({
      columns: reports.filter(isShown),
      rows: previewRows(clashes.examples(), reports.length).map((cells) => cells.filter(isShown)),
      apart: roles.apart(clashes),
      span: this.span,
    });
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

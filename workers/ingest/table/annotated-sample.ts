import { METRIC_NAME } from '../../model/labels';
import type { ColumnReport } from '../../model/table-report';
import type { TableFindings } from '../file-log';
import type { Roles } from './annotated-columns';
import { Clashes, type SampleRow } from './clashes';
import { previewRows } from './table-log';

const SAMPLED_CELLS = 50_000;

/** The first rows under one header of annotated CSV, and what the report says of them. */
export class AnnotatedSample {
  private readonly rows: SampleRow[] = [];

  constructor(
    private readonly header: readonly string[],
    private readonly roles: Roles,
  ) {}

  add(cells: readonly string[]): void {
    if (this.rows.length * cells.length >= SAMPLED_CELLS) return;
    this.rows.push({ time: cells[this.roles.time ?? -1] ?? '', cells });
  }

  findings(): TableFindings {
    const { header, roles } = this;
    const keys = [
      ...roles.tags,
      ...[roles.result, roles.measurement, roles.field].flatMap((i) => i ?? []),
    ];
    const clashes = new Clashes(
      this.rows,
      keys,
      roles.values.map(({ column }) => column),
    );
    const columns = reportOf(header, roles);
    const suspects = columns.flatMap(({ name, role }, i) =>
      (role === 'metric' || role === 'ignore') && name !== '' && name !== '_value' ? i : [],
    );
    const isShown = (_: unknown, i: number) => header[i] !== '';
    return {
      columns: columns.filter(isShown),
      rows: previewRows(clashes.examples(), header.length).map((cells) => cells.filter(isShown)),
      apart: clashes.apart(suspects).map((column) => header[column]),
    };
  }
}

function reportOf(header: readonly string[], roles: Roles): ColumnReport[] {
  const reports = header.map((name): ColumnReport => ({ name, role: 'ignore' }));
  const tell = (column: number | undefined, told: Omit<ColumnReport, 'name'>) =>
    column !== undefined && Object.assign(reports[column], told);
  tell(roles.result, { role: 'ignore', note: 'a label where results hold the same series' });
  tell(roles.time, { role: 'time' });
  for (const column of [roles.measurement, roles.field]) tell(column, { role: 'name' });
  for (const column of roles.tags) tell(column, { role: 'label' });
  for (const { column, type } of roles.values) {
    const name = header[column] === '_value' ? '' : header[column];
    const note = type === 'string' ? 'stored as text' : undefined;
    tell(column, { role: 'metric', note, series: { [METRIC_NAME]: name } });
  }
  return reports;
}

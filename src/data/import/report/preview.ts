import type { ColumnRole, ImportOptions } from '../../../../workers/model/import-report';
import { formatLabels, METRIC_NAME, putLabel } from '../../../../workers/model/labels';
import type { ColumnReport, TableReport } from '../../../../workers/model/table-report';

type Roles = ImportOptions['columns'];

export function roleOf({ name, role }: ColumnReport, roles: Roles = {}): ColumnReport['role'] {
  return Object.hasOwn(roles, name) ? roles[name] : role;
}

/**
 * The roles once a column has been given one. A new time column takes the place of the others, unless
 * the two make a date and a time of day.
 */
export function withRole(
  table: TableReport,
  roles: Roles,
  column: number,
  role: ColumnRole,
): Roles {
  const isClock = (i: number) => /^\d\d?:\d\d/.test(table.rows.at(0)?.[i] ?? '');
  const displaced = table.columns.filter(
    (other, i) =>
      role === 'time' && roleOf(other, roles) === 'time' && isClock(i) === isClock(column),
  );
  return {
    ...roles,
    ...Object.fromEntries(displaced.map(({ name }) => [name, 'ignore'])),
    [table.columns[column].name]: role,
  };
}

/** Why the table cannot be imported with these roles. */
export function faultOf({ columns }: TableReport, roles: Roles): string | undefined {
  const lost = (role: ColumnRole) =>
    columns.some((column) => column.role === role) &&
    !columns.some((column) => roleOf(column, roles) === role);
  if (lost('time')) return 'No column is the time. Choose one.';
  return lost('metric') ? 'No column is a metric. Choose one.' : undefined;
}

export interface PreviewSeries {
  selector: string;
  /** As they are written. */
  samples: { time: string; value: string; isOverwritten: boolean }[];
}

/** The series that the table's first rows would give with these roles. */
export function previewOf(table: TableReport, { columns: roles, fileLabel }: ImportOptions) {
  const found = new Map<string, PreviewSeries>();
  const having = (role: ColumnReport['role']) =>
    table.columns.flatMap((column, i) => (roleOf(column, roles) === role ? { ...column, i } : []));
  const [times, names, labelled, metrics] = (['time', 'name', 'label', 'metric'] as const).map(
    having,
  );
  for (const cells of table.rows) {
    const time = times.map(({ i }) => cells[i]).join(' ');
    const labels: Record<string, string> = {};
    for (const { name, i } of labelled) putLabel(labels, name, cells[i].replace(/^null$/i, ''));
    if (fileLabel) putLabel(labels, fileLabel, table.file);
    // A measurement stands before its field, in whichever order their columns do.
    const prefix = names.toSorted(
      (a, b) => Number(a.name === '_field') - Number(b.name === '_field'),
    );
    for (const { name, series = { [METRIC_NAME]: name }, i } of metrics) {
      if (cells[i] === '') continue;
      const parts = [...prefix.map(({ i }) => cells[i]), series[METRIC_NAME]];
      const metric = parts.filter(Boolean).join('_');
      const selector = formatLabels({ ...labels, ...series, [METRIC_NAME]: metric });
      const samples = found.get(selector)?.samples ?? [];
      found.set(selector, { selector, samples });
      for (const earlier of samples) {
        earlier.isOverwritten ||= earlier.time === time && earlier.value !== cells[i];
      }
      samples.push({ time, value: cells[i], isOverwritten: false });
    }
  }
  return [...found.values()];
}

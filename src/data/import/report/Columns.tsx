import { createMemo, For, Index, Show } from 'solid-js';
import type { ColumnRole, ImportOptions } from '../../../../workers/model/import-report';
import { describeTable } from '../../../../workers/model/import-sentences';
import type { ColumnReport, TableReport } from '../../../../workers/model/table-report';
import { Select, type Option } from '../../../ui/fields';
import { plural } from '../../../ui/format';
import { Notice } from '../../../ui/Notice';
import { Limited } from './Limited';
import { faultOf, previewOf, roleOf, withRole } from './preview';

const ROLES: Option<ColumnRole>[] = [
  { value: 'time', label: 'Time' },
  { value: 'label', label: 'Label' },
  { value: 'metric', label: 'Metric' },
  { value: 'ignore', label: 'Ignored' },
];
const PREVIEWED_SERIES = 6;
const PREVIEWED_CELLS = 3;

interface ColumnsProps {
  table: TableReport;
  options: ImportOptions;
  onChange: (options: ImportOptions) => void;
}

/** How each column of a table was read, a way to read it otherwise, and what would come of that. */
export function Columns(props: ColumnsProps) {
  const choose = (column: number, role: ColumnRole) =>
    props.onChange({
      ...props.options,
      columns: withRole(props.table, props.options.columns, column, role),
    });
  const firstCells = (column: number) =>
    [...new Set(props.table.rows.map((cells) => cells[column]).filter(Boolean))]
      .slice(0, PREVIEWED_CELLS)
      .join(' · ');

  return (
    <section class="report-part" aria-label={describeTable(props.table)}>
      <h3>{describeTable(props.table)}</h3>
      <Limited each={props.table.columns} first={12}>
        {(shown) => (
          <ul class="report-columns">
            <For each={shown()}>
              {(column, i) => (
                <li>
                  <strong>{column.name}</strong>
                  <Role
                    column={column}
                    options={props.options}
                    onChange={(role) => choose(i(), role)}
                  />
                  <span class="muted small truncate">
                    {firstCells(i()) || 'Empty'}
                    <Show when={column.note}> ({column.note})</Show>
                  </span>
                </li>
              )}
            </For>
          </ul>
        )}
      </Limited>
      <Show when={faultOf(props.table, props.options.columns)} fallback={<Preview {...props} />}>
        {(fault) => <Notice tone="warning">{fault()}</Notice>}
      </Show>
    </section>
  );
}

function Role(props: {
  column: ColumnReport;
  options: ImportOptions;
  onChange: (role: ColumnRole) => void;
}) {
  const choice = () =>
    ROLES.find(({ value }) => value === roleOf(props.column, props.options.columns));
  return (
    <Show when={choice()} fallback={<span class="muted">Names the metric</span>}>
      {(chosen) => (
        <Select
          label={`Read ${props.column.name} as`}
          hideLabel
          options={ROLES}
          value={chosen().value}
          onChange={props.onChange}
        />
      )}
    </Show>
  );
}

function Preview(props: ColumnsProps) {
  const series = createMemo(() => previewOf(props.table, props.options));
  return (
    <figure class="report-preview" aria-label="Preview">
      <figcaption class="muted small">
        Preview: {plural(series().length, 'series', 'series')} from{' '}
        {plural(props.table.rows.length, 'row')}, with the values as written
      </figcaption>
      <Index each={series().slice(0, PREVIEWED_SERIES)}>
        {(one) => (
          <p>
            <code>{one().selector}</code>
            <For each={one().samples}>
              {({ time, value, isOverwritten }) =>
                isOverwritten ? (
                  <del title={`Overwritten at ${time}`}>{value}</del>
                ) : (
                  <span title={time}>{value}</span>
                )
              }
            </For>
          </p>
        )}
      </Index>
    </figure>
  );
}

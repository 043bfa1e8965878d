import { createMemo, createSignal, Show } from 'solid-js';
import type { MeasurementSummary } from '../../../workers/model/catalog';
import { engine } from '../../sources/engine';
import { Button } from '../../ui/Button';
import { SearchField } from '../../ui/fields';
import { formatBytes, formatCount, formatTimeRange, plural } from '../../ui/format';
import { setUrlParams, urlParam } from '../../ui/url';
import { Clipped, Grid, type GridColumn } from './Grid';
import { MeasurementDetail } from './MeasurementDetail';
import { searchByName } from './search';
import { SeriesCount } from './SeriesCount';
import { Failure } from './Status';
import { createStored } from './stored';

const VISIBLE_ROWS = 14;

const columnsFor = (db: string): GridColumn<MeasurementSummary>[] => [
  { title: 'Measurement', width: 200, grow: 1, cell: (row) => <MeasurementLink name={row.name} /> },
  { title: 'Rows', width: 92, number: true, cell: (row) => formatCount(row.rows) },
  {
    title: 'Series',
    width: 84,
    number: true,
    cell: (row) => <SeriesCount db={db} measurement={row.name} />,
  },
  { title: 'Size', width: 76, number: true, cell: (row) => formatBytes(row.bytes) },
  {
    title: 'Columns',
    width: 120,
    cell: (row) => (
      <span class="muted" title={[...row.tags, ...row.fields.map(({ name }) => name)].join(', ')}>
        {plural(row.tags.length, 'tag')}, {plural(row.fields.length, 'field')}
      </span>
    ),
  },
  {
    title: 'Keys',
    width: 130,
    cell: (row) => <Clipped class="muted" text={row.keys.join(', ')} />,
  },
  {
    title: 'Time span',
    width: 275,
    cell: (row) => <Clipped class="muted" text={row.span ? formatTimeRange(row.span) : ''} />,
  },
];

function MeasurementLink(props: { name: string }) {
  return (
    <button
      type="button"
      class="data-link truncate"
      title={props.name}
      onClick={() => setUrlParams({ measurement: props.name })}
    >
      {props.name}
    </button>
  );
}

/** A database's measurements, or the one that the URL names. */
export function Measurements(props: { db: string }) {
  const [search, setSearch] = createSignal('');
  const list = createStored(
    () => props.db,
    (db) => engine.measurements(db),
  );
  const found = createMemo(() => searchByName(list.value() ?? [], search()));
  const chosen = () => {
    const wanted = urlParam('measurement');
    return list.value()?.find(({ name }) => name === wanted);
  };

  return (
    <>
      <Failure of={list} />
      <Show when={chosen()}>{(summary) => <MeasurementDetail db={props.db} of={summary()} />}</Show>
      <Show when={list.value()?.length === 0}>
        <div class="empty">
          <p>No measurements here. Drop a file or a backup on the page, or write a first row.</p>
          <Button onClick={() => setUrlParams({ view: 'console' })}>Open the console</Button>
        </div>
      </Show>
      <Show when={!chosen() && list.value()?.length}>
        <SearchField
          class="data-search"
          label="Search measurements"
          value={search()}
          onInput={setSearch}
        />
        <Show when={found().length} fallback={<p class="empty">No measurement has that name.</p>}>
          <Grid
            label="Measurements"
            columns={columnsFor(props.db)}
            rows={found()}
            visibleRows={VISIBLE_ROWS}
          />
        </Show>
      </Show>
    </>
  );
}

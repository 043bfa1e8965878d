import { createSignal, Show } from 'solid-js';
import type { RowTable } from '../../../workers/console/public';
import type { MeasurementSummary } from '../../../workers/model/catalog';
import { isKind } from '../../../workers/model/errors';
import { engine } from '../../sources/engine';
import { Button } from '../../ui/Button';
import { TextField } from '../../ui/fields';
import { formatCount, formatWallClock, plural } from '../../ui/format';
import { Segmented } from '../../ui/Tabs';
import { zone, zoneName } from '../../ui/zone';
import { CellGrid } from './CellGrid';
import { exampleFilter } from './columns';
import { FragmentMap } from './FragmentMap';
import { Busy, Failure } from './Status';
import { createStored } from './stored';

const PAGE_ROWS = 1000;
const ORDERS = [
  { value: 'oldest', label: 'Oldest first' },
  { value: 'newest', label: 'Newest first' },
] as const;

function withTimes({ rows }: RowTable) {
  return rows.map(({ time: { value, nanos }, cells }) => {
    const clock = formatWallClock(value);
    const finer = `${clock.includes('.') ? '' : '.000'}${String(nanos).padStart(6, '0')}`;
    return [nanos ? clock + finer : clock, ...cells];
  });
}

/** Raw rows through a filter, under a drawing of the fragments that it reads. */
export function RowBrowser(props: { db: string; of: MeasurementSummary }) {
  const [draft, setDraft] = createSignal('');
  const [filter, setFilter] = createSignal('');
  const [order, setOrder] = createSignal<(typeof ORDERS)[number]['value']>('oldest');
  const [limit, setLimit] = createSignal(PAGE_ROWS);
  const request = () => ({ db: props.db, measurement: props.of.name, filter: filter() });
  const map = createStored(request, (asked) => engine.fragmentMap(asked));
  const table = createStored(
    () => ({ ...request(), newest: order() === 'newest', limit: limit() }),
    (asked, task) => engine.browseRows(asked, task),
  );
  const badFilter = () => (isKind(table.error(), 'input') ? table.error()?.message : undefined);

  function apply(event: Event) {
    event.preventDefault();
    setLimit(PAGE_ROWS);
    setFilter(draft());
  }

  return (
    <>
      <form class="data-filter" onSubmit={apply}>
        <TextField
          mono
          hideLabel
          class="grow"
          label="Filter rows"
          placeholder={exampleFilter(props.of)}
          value={draft()}
          onInput={setDraft}
          error={badFilter()}
        />
        <Button type="submit" icon="search">
          Filter
        </Button>
      </form>
      <Show when={map.value()}>{(parts) => <FragmentMap parts={parts()} />}</Show>
      <Show when={!badFilter()}>
        <Failure of={table} />
      </Show>
      <Busy of={table} label="Reading rows" />
      <Show when={table.value()}>
        {(found) => (
          <>
            <div class="row data-matched">
              <p class="grow" role="status">
                {found().rows.length < found().matched &&
                  `The ${order()} ${formatCount(found().rows.length)} of `}
                {plural(found().matched, 'row')}
                <span class="muted">
                  {found().warnings.length > 0 && `. ${found().warnings.join(' ')}`}
                </span>
              </p>
              <Show when={found().rows.length < found().matched && found().rows.length === limit()}>
                <Button small variant="quiet" onClick={() => setLimit(limit() * 10)}>
                  Show more
                </Button>
              </Show>
              <Segmented label="Order" value={order()} options={ORDERS} onChange={setOrder} />
            </div>
            <Show when={found().rows.at(0)}>
              {(first) => (
                <CellGrid
                  label="Rows"
                  titles={[`time (${zoneName(first().time.value, zone())})`, ...found().columns]}
                  rows={withTimes(found())}
                  visibleRows={15}
                />
              )}
            </Show>
          </>
        )}
      </Show>
    </>
  );
}

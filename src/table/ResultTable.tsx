import { createMemo, createSignal, For, Show } from 'solid-js';
import { formatLabels } from '../../workers/model/labels';
import { formatValue } from '../../workers/model/numbers';
import { bucketTexts, type HistogramPoint, type Result } from '../../workers/model/result';
import { createAsync } from '../ui/async';
import { Dialog } from '../ui/Dialog';
import { formatTime } from '../ui/format';
import { createSize } from '../ui/size';
import { SortHeader, type Sort } from '../ui/SortHeader';
import { VirtualList } from '../ui/VirtualList';
import { columnsOf, fractionLength, measureColumns, type Column } from './columns';
import { Rows, valueText, sortRows, type Row } from './rows';
import './table.css';

interface ResultTableProps {
  result: Result;
  sort: Sort | undefined;
  onSort: (sort: Sort | undefined) => void;
}

const ROW_HEIGHT = 28;
/** Room between columns, in characters. */
const GUTTER = 4;

/** Any result, a sample to a row. It fills its parent's height. */
export function ResultTable(props: ResultTableProps) {
  const [size, measure] = createSize();
  const [opened, setOpened] = createSignal<Row & { value: HistogramPoint }>();
  const result = createMemo(() => props.result);
  const rows = createMemo(() => new Rows(result()));
  const columns = createMemo(() => columnsOf(result()));
  const measures = createMemo(() => measureColumns(columns(), rows()));
  const widths = () => measures().widths.map((width) => width + GUTTER);
  const sorted = createAsync(
    () => {
      const column = columns().find(({ id }) => id === props.sort?.column);
      return column && { of: rows(), column, descending: props.sort?.descending ?? false };
    },
    async ({ of, column, descending }, { signal }) => ({
      of,
      order: await sortRows(of, column, descending, signal),
    }),
  );

  function rowAt(index: number): Row | undefined {
    const done = sorted.value();
    return index < rows().count
      ? rows().at(done?.of === rows() ? done.order[index] : index)
      : undefined;
  }

  function cell(column: Column, row: Row) {
    const { value } = row;
    const text = column.text(row);
    if (column.id !== 'value') return text;
    if (typeof value !== 'object') {
      // Decimal points line up, so that sizes can be told at a glance.
      return <span style={{ '--short': measures().fraction - fractionLength(text) }}>{text}</span>;
    }
    return (
      <button type="button" onClick={() => setOpened({ ...row, value })}>
        {text}
      </button>
    );
  }

  return (
    <div
      ref={measure}
      class="result-table"
      aria-busy={sorted.loading()}
      style={{
        '--columns': widths()
          .map((width, i, all) =>
            i < all.length - 1 ? `${width}ch` : `minmax(${width}ch, max-content)`,
          )
          .join(' '),
        '--width': `${widths().reduce((sum, width) => sum + width)}ch`,
      }}
    >
      <VirtualList
        role="table"
        label="Result"
        count={rows().count}
        rowHeight={ROW_HEIGHT}
        maxHeight={size().height}
        header={
          <For each={columns()}>
            {({ id, title }) => (
              <SortHeader
                column={id}
                title={title}
                numeric={id === 'value'}
                sort={props.sort}
                onSort={props.onSort}
              />
            )}
          </For>
        }
      >
        {(index) => (
          <Show when={rowAt(index)}>
            {(row) => (
              <For each={columns()}>
                {(column) => (
                  <div role="cell" class="truncate" title={column.text(row())}>
                    {cell(column, row())}
                  </div>
                )}
              </For>
            )}
          </Show>
        )}
      </VirtualList>
      <Show when={opened()} keyed>
        {(row) => (
          <Dialog title={formatLabels(row.labels)} onClose={() => setOpened(undefined)}>
            <Buckets histogram={row.value} />
          </Dialog>
        )}
      </Show>
    </div>
  );
}

function Buckets(props: { histogram: HistogramPoint }) {
  const buckets = createMemo(() => bucketTexts(props.histogram));
  const largest = createMemo(() => Math.max(...buckets().map(({ count }) => Math.abs(count))));
  return (
    <>
      <p class="muted">
        {formatTime(props.histogram.time)}: {valueText(props.histogram)}
      </p>
      <table class="table buckets" tabindex={0}>
        <thead>
          <tr>
            <th>Bucket</th>
            <th class="number">Count</th>
          </tr>
        </thead>
        <tbody>
          <For each={buckets()}>
            {({ interval, count }) => (
              <tr style={{ '--share': `${(100 * Math.abs(count)) / largest()}%` }}>
                <td class="mono">{interval}</td>
                <td class="mono number">{formatValue(count)}</td>
              </tr>
            )}
          </For>
        </tbody>
      </table>
    </>
  );
}

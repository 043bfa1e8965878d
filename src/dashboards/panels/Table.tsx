import { createMemo, createSignal, Index, Show } from 'solid-js';
import {
  compareCells,
  type TableColumn,
  type TableDisplay,
} from '../../../workers/dashboard/public';
import { Select } from '../../ui/fields';
import { createSize } from '../../ui/size';
import { SortHeader, type Sort } from '../../ui/SortHeader';
import { VirtualList } from '../../ui/VirtualList';
import { isClear, themed } from './colors';
import './table.css';

const ROW_HEIGHT = 28;
/** How many cells of a column are looked at for its width. */
const SAMPLED = 50;

/** In pixels. A column gets at least what its text needs, within reason, and shares out the rest. */
function widthOf({ title, cells, width, look }: TableColumn): number {
  const longest = Math.max(
    title.length + 2,
    ...cells.slice(0, SAMPLED).map(({ text, suffix }) => text.length + suffix.length),
  );
  return width ?? Math.min(280, 16 + 6.8 * longest) + (look === 'gauge' ? 70 : 0);
}

export function TablePanel(props: { display: TableDisplay }) {
  const [size, measure] = createSize();
  const [chosen, setChosen] = createSignal('0');
  const [sorted, setSorted] = createSignal<{ sort?: Sort }>();
  const sort = () => (sorted() ?? props.display).sort;
  const columns = createMemo(
    () => (props.display.tables.at(Number(chosen())) ?? props.display.tables[0]).columns,
  );
  const rows = createMemo(() => {
    const order = [...(columns().at(0)?.cells.keys() ?? [])];
    const cells = columns().find(({ title }) => title === sort()?.column)?.cells;
    const sign = sort()?.descending ? -1 : 1;
    return cells
      ? order.sort((a, b) => sign * compareCells(cells[a].value, cells[b].value))
      : order;
  });
  const widths = createMemo(() => columns().map(widthOf));
  const tracks = () =>
    widths().map((width, i) =>
      columns()[i].width ? `${width}px` : `minmax(${width}px, ${width}fr)`,
    );

  return (
    <div
      class="table-panel"
      style={{
        '--tracks': tracks().join(' '),
        '--least': `${widths().reduce((a, b) => a + b, 0)}px`,
      }}
    >
      <div ref={measure} class="table-panel-rows">
        <VirtualList
          role="table"
          label="Table"
          count={rows().length}
          rowHeight={ROW_HEIGHT}
          maxHeight={size().height}
          header={
            <Show when={props.display.showsHeader}>
              <Index each={columns()}>
                {(column) => (
                  <SortHeader
                    column={column().title}
                    title={column().title}
                    numeric={column().align === 'right'}
                    sort={sort()}
                    onSort={(sort) => setSorted({ sort })}
                  />
                )}
              </Index>
            </Show>
          }
        >
          {(index) => (
            <Index each={columns()}>
              {(column) => (
                <Show when={column().cells.at(rows()[index])}>
                  {(cell) => <Cell cell={cell()} column={column()} />}
                </Show>
              )}
            </Index>
          )}
        </VirtualList>
      </div>
      <Show when={props.display.tables.length > 1}>
        <Select
          label="Table to show"
          hideLabel
          value={chosen()}
          options={props.display.tables.map(({ name }, i) => ({ value: String(i), label: name }))}
          onChange={setChosen}
        />
      </Show>
    </div>
  );
}

function Cell(props: { cell: TableColumn['cells'][number]; column: TableColumn }) {
  const text = () => props.cell.text + props.cell.suffix;
  const isColored = () =>
    props.cell.color !== undefined && !isClear(props.cell.color) && text() !== '';
  return (
    <div
      role="cell"
      class={`align-${props.column.align} look-${isColored() ? props.column.look : 'plain'}`}
      style={
        props.column.look === 'plain'
          ? undefined
          : { '--tone': themed(props.cell.color), '--fraction': props.cell.fraction }
      }
      title={text()}
    >
      <Show when={props.column.look === 'gauge'}>
        <span class="bar" />
      </Show>
      <Show when={props.cell.url} fallback={<span class="truncate">{text()}</span>}>
        <a class="truncate" href={props.cell.url} target="_blank" rel="noopener noreferrer">
          {text()}
        </a>
      </Show>
    </div>
  );
}

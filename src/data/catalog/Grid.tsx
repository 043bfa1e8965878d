import { createMemo, Index, Show, type JSX } from 'solid-js';
import { VirtualList } from '../../ui/VirtualList';
import './grid.css';

export interface GridColumn<Row> {
  title: string;
  /** The least width in pixels. */
  width: number;
  /** This column's share of the spare width. */
  grow?: number;
  number?: boolean;
  hideTitle?: boolean;
  cell: (row: Row) => JSX.Element;
}

interface GridProps<Row> {
  label: string;
  columns: readonly GridColumn<Row>[];
  rows: readonly Row[];
  /** How many rows show before it scrolls. */
  visibleRows: number;
  mono?: boolean;
}

/** A table that draws only the rows in sight, and scrolls sideways when it must. */
export function Grid<Row>(props: GridProps<Row>) {
  const rowHeight = () => (props.mono ? 26 : 34);
  const columns = createMemo(() => props.columns);
  const layout = () => ({
    '--columns': columns()
      .map(({ width, grow }) => (grow ? `minmax(${width}px, ${grow}fr)` : `${width}px`))
      .join(' '),
    '--least-width': `${columns().reduce((sum, { width }) => sum + width, 0)}px`,
  });
  return (
    <div class="scroll-x" role="group" aria-label={props.label} tabindex={0}>
      <div
        class="data-grid"
        classList={{ mono: props.mono }}
        role="table"
        aria-label={props.label}
        style={layout()}
      >
        <div class="data-grid-head" role="row">
          <Index each={columns()}>
            {(column) => (
              <div role="columnheader" classList={{ number: column().number }}>
                <span classList={{ 'visually-hidden': column().hideTitle }}>{column().title}</span>
              </div>
            )}
          </Index>
        </div>
        <VirtualList
          label={props.label}
          role="rowgroup"
          count={props.rows.length}
          rowHeight={rowHeight()}
          maxHeight={props.visibleRows * rowHeight()}
        >
          {(index) => (
            <Show when={props.rows[index]} keyed>
              {(row) => (
                <Index each={columns()}>
                  {(column) => (
                    <div role="cell" classList={{ number: column().number }}>
                      {column().cell(row)}
                    </div>
                  )}
                </Index>
              )}
            </Show>
          )}
        </VirtualList>
      </div>
    </div>
  );
}

/** Text that may be cut short, with all of it as its tooltip. */
export function Clipped(props: { text: string; class?: string }) {
  return (
    <span class={props.class} title={props.text}>
      {props.text}
    </span>
  );
}

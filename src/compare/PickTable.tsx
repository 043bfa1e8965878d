import { For, Show, type JSX } from 'solid-js';
import { VirtualList } from '../ui/VirtualList';

interface PickTableProps<Row> {
  label: string;
  class?: string;
  columns: string[];
  rows: readonly Row[];
  /** The first cell, which picks the row or lets it go. */
  nameOf: (row: Row) => string;
  cellsOf: (row: Row) => JSX.Element[];
  picked?: Row;
  onPick: (row: Row | undefined) => void;
}

/** Findings, of which one can be picked to see more of it. */
export function PickTable<Row>(props: PickTableProps<Row>) {
  return (
    <VirtualList
      label={props.label}
      role="table"
      class={`compare-table ${props.class ?? ''}`}
      count={props.rows.length}
      rowHeight={30}
      maxHeight={390}
      header={<For each={props.columns}>{(title) => cell('columnheader', title)}</For>}
    >
      {(index) => (
        <Show when={props.rows[index]} keyed>
          {(row) => (
            <>
              <span role="cell">
                <button
                  type="button"
                  class="truncate mono"
                  title={props.nameOf(row)}
                  aria-pressed={props.picked === row}
                  onClick={() => props.onPick(props.picked === row ? undefined : row)}
                >
                  {props.nameOf(row)}
                </button>
              </span>
              <For each={props.cellsOf(row)}>{(content) => cell('cell', content)}</For>
            </>
          )}
        </Show>
      )}
    </VirtualList>
  );
}

const cell = (role: 'cell' | 'columnheader', content: JSX.Element) => (
  <span role={role} class="truncate" title={typeof content === 'string' ? content : undefined}>
    {content}
  </span>
);

import { children, createMemo, createSignal, For, Show, type JSX } from 'solid-js';

interface VirtualListProps {
  label: string;
  count: number;
  /** Every row has this height, in pixels. */
  rowHeight: number;
  /** The list scrolls beyond this height, in pixels. CSS may make it shorter. */
  maxHeight: number;
  /** In a `table`, or a `rowgroup` inside one, the rows hold cells. */
  role?: 'list' | 'table' | 'rowgroup';
  /** A table's column headers, which stay in sight. */
  header?: JSX.Element;
  class?: string;
  /** Draws a row. Read the row's data inside JSX, so that it follows changes. */
  children: (index: number) => JSX.Element;
}

const OVERSCAN = 6;
/** Browsers cap an element's height; a longer list scrolls through this one in proportion. */
const TALLEST = 8_000_000;

/** Draws only the rows in sight, so its cost does not depend on `count`. */
export function VirtualList(props: VirtualListProps) {
  const header = children(() => props.header);
  const [scrollTop, setScrollTop] = createSignal(0);
  const role = () => props.role ?? 'list';
  const fullHeight = () => props.count * props.rowHeight;
  const height = () => Math.min(fullHeight(), TALLEST);
  const travel = () => Math.max(0, height() - props.maxHeight);
  const top = () => Math.min(scrollTop(), height());
  const skipped = () => (fullHeight() - height()) * Math.min(1, top() / Math.max(1, travel()));
  const indexes = createMemo(() => {
    const offset = top() + skipped();
    const first = Math.max(0, Math.floor(offset / props.rowHeight) - OVERSCAN);
    const end = Math.ceil((offset + props.maxHeight) / props.rowHeight) + OVERSCAN;
    return Array.from({ length: Math.min(end, props.count) - first }, (_, i) => first + i);
  });

  return (
    <div
      class={`virtual-list ${props.class ?? ''}`}
      style={{ 'max-height': `${props.maxHeight}px` }}
      role={role()}
      aria-label={props.label}
      aria-rowcount={role() === 'table' ? props.count + 1 : undefined}
      tabindex={0}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
    >
      <Show when={header()}>
        <div class="virtual-header" role="row" aria-rowindex={1}>
          {header()}
        </div>
      </Show>
      <div class="virtual-rows" role="presentation" style={{ height: `${height()}px` }}>
        <For each={indexes()}>
          {(index) => (
            <div
              class="virtual-row"
              role={role() === 'list' ? 'listitem' : 'row'}
              aria-rowindex={role() === 'table' ? index + 2 : undefined}
              style={{
                height: `${props.rowHeight}px`,
                top: `${index * props.rowHeight - skipped()}px`,
              }}
            >
              {props.children(index)}
            </div>
          )}
        </For>
      </div>
    </div>
  );
}

import { createMemo, createSignal, For, type JSX } from 'solid-js';

interface VirtualListProps {
  label: string;
  count: number;
  /** Every row has this height, in pixels. */
  rowHeight: number;
  /** The list scrolls beyond this height, in pixels. */
  maxHeight: number;
  /** `rowgroup` inside an element with the role `table`; the rows then hold cells. */
  role?: 'list' | 'rowgroup';
  class?: string;
  /** Draws a row. Read the row's data inside JSX, so that it follows changes. */
  children: (index: number) => JSX.Element;
}

const OVERSCAN = 6;
/** Browsers cap an element's height; a longer list scrolls through this one in proportion. */
const TALLEST = 8_000_000;

/** Draws only the rows in sight, so its cost does not depend on `count`. */
export function VirtualList(props: VirtualListProps) {
  const [scrollTop, setScrollTop] = createSignal(0);
  const fullHeight = () => props.count * props.rowHeight;
  const height = () => Math.min(fullHeight(), TALLEST);
  const travel = () => Math.max(0, height() - props.maxHeight);
  const top = () => Math.min(scrollTop(), travel());
  const skipped = () => (travel() > 0 ? ((fullHeight() - height()) * top()) / travel() : 0);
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
      role={props.role ?? 'list'}
      aria-label={props.label}
      tabindex={0}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
    >
      <div role="presentation" style={{ height: `${height()}px` }}>
        <For each={indexes()}>
          {(index) => (
            <div
              class="virtual-row"
              role={props.role === 'rowgroup' ? 'row' : 'listitem'}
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

import { createMemo, createSignal, For, Show } from 'solid-js';
import { formatLabels, type Labels } from '../../workers/model/labels';
import type { Summary } from '../../workers/model/summary';
import { SortHeader, type Sort } from '../ui/SortHeader';
import { VirtualList } from '../ui/VirtualList';
import type { Line } from './lines';
import { Swatch } from './Swatch';
import { formatInUnit, type Unit } from './units';

interface LegendProps {
  lines: readonly Line[];
  drawn: readonly Line[];
  common: Labels;
  unit: Unit;
  nameOf: (line: Line) => string;
  /** `alone` is false when a modifier key asks to leave the other series as they are. */
  onPick: (id: string, alone: boolean) => void;
  onPoint: (id: string | undefined) => void;
}

const COLUMNS: readonly { key: keyof Summary; title: string }[] = [
  { key: 'min', title: 'Min' },
  { key: 'max', title: 'Max' },
  { key: 'mean', title: 'Mean' },
  { key: 'last', title: 'Last' },
];
const ROW_HEIGHT = 24;
const ROWS_IN_SIGHT = 6.5;

export function Legend(props: LegendProps) {
  const [sort, setSort] = createSignal<Sort>();
  const drawn = createMemo(() => new Set(props.drawn));
  const rows = createMemo(() => {
    const key = COLUMNS.find((column) => column.key === sort()?.column)?.key;
    if (!key) return props.lines;
    const sign = sort()?.descending ? -1 : 1;
    const missing = (line: Line) => Number(Number.isNaN(line[key]));
    return props.lines.toSorted((a, b) => missing(a) - missing(b) || sign * (a[key] - b[key]));
  });
  const shared = () => (Object.keys(props.common).length > 0 ? formatLabels(props.common) : '');

  return (
    <VirtualList
      class="legend"
      role="table"
      label="Legend"
      count={rows().length}
      rowHeight={ROW_HEIGHT}
      maxHeight={ROW_HEIGHT * (ROWS_IN_SIGHT + 1)}
      header={
        <>
          <div role="columnheader" class="truncate" title={shared()}>
            Series <span class="legend-shared">{shared()}</span>
          </div>
          <For each={COLUMNS}>
            {({ key, title }) => (
              <SortHeader column={key} title={title} numeric sort={sort()} onSort={setSort} />
            )}
          </For>
        </>
      }
    >
      {(index) => (
        <Show when={rows().at(index)}>
          {(line) => (
            <>
              <div role="rowheader">
                <button
                  type="button"
                  aria-pressed={drawn().has(line())}
                  title={formatLabels(line().labels)}
                  onClick={(event) =>
                    props.onPick(line().id, !(event.ctrlKey || event.metaKey || event.shiftKey))
                  }
                  onMouseEnter={() => props.onPoint(line().id)}
                  onMouseLeave={() => props.onPoint(undefined)}
                >
                  <Swatch color={line().color} />
                  <span class="truncate">{props.nameOf(line())}</span>
                </button>
              </div>
              <For each={COLUMNS}>
                {({ key }) => (
                  <div role="cell">{formatInUnit(line()[key], line().unit ?? props.unit)}</div>
                )}
              </For>
            </>
          )}
        </Show>
      )}
    </VirtualList>
  );
}

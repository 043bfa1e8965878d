import { createMemo, Index, Show } from 'solid-js';
import { formatCount, plural } from '../../ui/format';
import { fragmentCells, type PartFragments } from './fragment-cells';

const MOST_CELLS = 400;
const PERCENT = new Intl.NumberFormat('en-US', { style: 'percent', maximumFractionDigits: 1 });

/** One square for each fragment, filled where the filter reads it. A gap begins each part. */
export function FragmentMap(props: { parts: readonly PartFragments[] }) {
  const map = createMemo(() => fragmentCells(props.parts, MOST_CELLS));
  return (
    <Show when={map().total > 0}>
      <figure class="data-fragments">
        <div aria-hidden="true">
          <Index each={map().cells}>
            {(cell) => (
              <i
                classList={{
                  read: cell().share > 0,
                  partly: cell().share < 1,
                  first: cell().startsPart,
                }}
              />
            )}
          </Index>
        </div>
        <figcaption class="muted small">
          Reads {formatCount(map().read)} of {plural(map().total, 'fragment')} (
          {PERCENT.format(map().read / map().total)}) in {plural(props.parts.length, 'part')}.
          {map().perCell > 1 && ` Each square is ${map().perCell} fragments.`}
        </figcaption>
      </figure>
    </Show>
  );
}

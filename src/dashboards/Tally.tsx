import { createMemo, Show } from 'solid-js';
import type { PanelState } from '../../workers/dashboard/public';
import { Button } from '../ui/Button';
import { formatCount, plural } from '../ui/format';
import type { Session } from './session';

/** How many panels have data. Those out of view run nothing, so they are counted apart until checked. */
export function Tally(props: { session: Session }) {
  const counts = createMemo(() => {
    const { panels, states } = props.session;
    const shown = panels().filter(({ hidden }) => !hidden);
    const count = (state?: PanelState) =>
      shown.filter(({ key }) => states().get(key) === state).length;
    const waiting = count(undefined);
    const rest = [
      [count('error'), 'failed'],
      [count('unsupported'), 'unsupported'],
      [waiting, 'not run yet'],
      [panels().length - shown.length, 'hidden by a condition'],
    ] as const;
    return {
      data: count('data'),
      run: shown.length - waiting,
      waiting,
      rest: rest
        .flatMap(([number, what]) => (number > 0 ? ` · ${formatCount(number)} ${what}` : []))
        .join(''),
    };
  });

  return (
    <div class="dashboard-tally">
      <Show when={counts().run > 0}>
        <span class="truncate" title={counts().rest.slice(3)}>
          <strong>
            {formatCount(counts().data)} of {plural(counts().run, 'panel has', 'panels have')} data
          </strong>
          {counts().rest}
        </span>
        <Show when={counts().waiting > 0}>
          <Button
            small
            disabled={props.session.checkAll.loading()}
            onClick={() => void props.session.checkAll.run()}
          >
            Check all
          </Button>
        </Show>
      </Show>
    </div>
  );
}

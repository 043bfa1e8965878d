import { createSignal, For, Index, Show } from 'solid-js';
import type { TimeRange } from '../../workers/model/time';
import {
  describeHindrance,
  EXPIRED,
  formatAlert,
  pathTo,
  type Destination,
  type Fate,
  type FiredAlert,
  type Replay,
} from '../../workers/rules/public';
import { formatTimeRange } from '../ui/format';
import { barsOf } from './bars';
import { Some } from './Some';
import { formatSecond } from './wording';

export interface Replayed {
  alerts: FiredAlert[];
  replay: Replay;
  view: TimeRange;
}

/** How many of an alert's firings no receiver was told of. */
export function untoldCount(destinations: readonly Destination[]): number {
  const isUntold = (i: number) => destinations.every(({ fates }) => fates[i].toldAt === undefined);
  return destinations[0].fates.filter((_, i) => isUntold(i)).length;
}

/** One alert, which opens to its paths through the routes and what came of each firing there. */
export function AlertEntry(props: { alert: number; replayed: Replayed; badge?: string }) {
  const [isOpen, setOpen] = createSignal(false);
  const alert = () => props.replayed.alerts[props.alert];
  const routes = () => props.replayed.replay.routes;
  const destinations = () => props.replayed.replay.destinations[props.alert];
  const spells = () => alert().firings.map((firing) => ({ ...firing, state: 'firing' }));

  function verdict() {
    if (props.badge) return { text: props.badge, tone: 'neutral' };
    const [untold, all] = [untoldCount(destinations()), alert().firings.length];
    if (untold === 0) return { text: 'Told', tone: 'neutral' };
    return {
      text: untold < all ? `Told ${all - untold} of ${all}` : 'Nobody told',
      tone: 'warning',
    };
  }

  function describe({ toldAt, hindrance }: Fate): string {
    const why = describeHindrance(hindrance, props.replayed.alerts);
    if (toldAt === undefined) return `Not told: ${why}`;
    return `Told at ${formatSecond(toldAt)}${hindrance ? `; at first ${why}` : ''}`;
  }

  return (
    <details class="alert-entry small" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <span class="mono grow">{formatAlert(alert().labels)}</span>
        <span class="spells">
          <For each={barsOf(spells(), props.replayed.view)}>
            {({ style }) => <span class="spell firing" style={style} />}
          </For>
        </span>
        <span class="alert-verdict">
          <span class={`badge ${verdict().tone}`}>{verdict().text}</span>
        </span>
      </summary>
      <Index each={isOpen() ? destinations() : []}>
        {(destination) => (
          <div class="notification">
            <p>
              <For each={pathTo(routes(), destination().route)}>
                {({ depth, matchers }) => (
                  <>
                    <span class="mono">{depth === 0 ? 'root' : matchers}</span> →{' '}
                  </>
                )}
              </For>
              <strong>{routes()[destination().route].receiver}</strong>
            </p>
            <Some each={alert().firings} first={5}>
              {(firing, i) => (
                <Show when={destination().fates.at(i)}>
                  {(fate) => (
                    <p>
                      <span class="muted">{formatTimeRange(firing())}</span> {describe(fate())}
                      {firing().expired && `. It ${EXPIRED}`}
                    </p>
                  )}
                </Show>
              )}
            </Some>
          </div>
        )}
      </Index>
    </details>
  );
}

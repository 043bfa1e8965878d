import { createMemo, createSignal, Show } from 'solid-js';
import type { TextSpan } from '../../workers/model/errors';
import type { TimeRange } from '../../workers/model/time';
import { formatAlert, type FiredAlert, type Replay } from '../../workers/rules/public';
import { TextField } from '../ui/fields';
import { plural } from '../ui/format';
import { AlertEntry, untoldCount, type Replayed } from './AlertEntry';
import type { Counts } from './counts';
import { Receivers } from './Receivers';
import { Some } from './Some';
import './notifications.css';

interface NotificationsProps {
  alerts: FiredAlert[];
  replay: Replay;
  view: TimeRange;
  before?: Counts;
  onReveal: (span: TextSpan) => void;
}

/** Who would have been told what, what became of each alert, and which routes were used. */
export function Notifications(props: NotificationsProps) {
  return (
    <>
      <Receivers replayed={props} before={props.before} />
      <Alerts replayed={props} />
      <section class="section" aria-labelledby="routes">
        <header>
          <h2 id="routes">Routes</h2>
        </header>
        <div class="routes small">
          <Some each={props.replay.routes} first={50}>
            {(route) => (
              <button
                type="button"
                classList={{ muted: route().reached === 0 }}
                style={{ '--depth': Math.min(route().depth, 8) }}
                title="Show it in the file"
                onClick={() => props.onReveal(route().span)}
              >
                <span class="grow">
                  <span class="mono">{route().depth === 0 ? 'root' : route().matchers}</span> →{' '}
                  {route().receiver}
                  {route().continues && ', and continues'}
                </span>
                <span classList={{ 'badge neutral': route().reached === 0 }}>
                  {route().reached === 0 ? 'Never reached' : plural(route().reached, 'alert')}
                </span>
              </button>
            )}
          </Some>
        </div>
      </section>
    </>
  );
}

const FILTER_FROM = 10;

/** Those that nobody heard of come first. */
function Alerts(props: { replayed: Replayed }) {
  const [filter, setFilter] = createSignal('');
  const all = createMemo(() =>
    props.replayed.alerts
      .map(({ labels }, alert) => ({
        alert,
        name: formatAlert(labels).toLowerCase(),
        untold: untoldCount(props.replayed.replay.destinations[alert]) > 0,
      }))
      .sort((a, b) => Number(b.untold) - Number(a.untold)),
  );
  const listed = createMemo(() =>
    all().filter(({ name }) => name.includes(filter().trim().toLowerCase())),
  );

  return (
    <section class="section" aria-labelledby="alerts">
      <header>
        <h2 id="alerts">Alerts</h2>
        <span class="small muted">{plural(all().length, 'label set')}</span>
      </header>
      <Show when={all().length > FILTER_FROM || filter()}>
        <TextField label="Filter by name or label" value={filter()} onInput={setFilter} />
      </Show>
      <Show
        when={listed().length > 0}
        fallback={<p class="muted">{filter() ? 'No alert has that text.' : 'No alert fired.'}</p>}
      >
        <div>
          <Some each={listed()} first={20}>
            {(entry) => <AlertEntry alert={entry().alert} replayed={props.replayed} />}
          </Some>
        </div>
      </Show>
    </section>
  );
}

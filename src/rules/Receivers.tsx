import { createMemo, createSignal, For, Show } from 'solid-js';
import { formatLabels } from '../../workers/model/labels';
import { REASONS, type Notification } from '../../workers/rules/public';
import { moveFocus } from '../ui/arrow-keys';
import { Button } from '../ui/Button';
import { formatCount, plural } from '../ui/format';
import { AlertEntry, type Replayed } from './AlertEntry';
import { barsOf } from './bars';
import type { Counts } from './counts';
import { Some } from './Some';
import { formatSecond } from './wording';

const describe = ({ time, firing, resolved }: Notification) =>
  `${formatSecond(time)}: ${formatCount(firing.length)} firing, ${formatCount(resolved.length)} resolved`;

/** A timeline for each receiver, the busiest first, and the notification that is chosen on one. */
export function Receivers(props: { replayed: Replayed; before?: Counts }) {
  const rows = createMemo(() => {
    const { receivers, notifications } = props.replayed.replay;
    const sent = new Map(receivers.map(({ name }) => [name, [] as Notification[]]));
    for (const notification of notifications) sent.get(notification.receiver)?.push(notification);
    return receivers
      .map((receiver) => ({ ...receiver, sent: sent.get(receiver.name) ?? [] }))
      .sort((a, b) => b.sent.length - a.sent.length);
  });
  const [picked, setPicked] = createSignal<Notification>();
  /** A new replay has new objects, so the choice is found again by receiver and time. */
  const chosen = createMemo(() => {
    const wanted = picked();
    const row = rows().find(({ name, sent }) => name === wanted?.receiver && sent.length > 0);
    const { sent = [] } = row ?? rows().at(0) ?? {};
    const same = wanted ? sent.indexOf(wanted) : -1;
    const from = wanted?.time ?? props.replayed.view.start;
    const index =
      same >= 0
        ? same
        : Math.max(
            0,
            sent.findIndex(({ time }) => time >= from),
          );
    return sent.length > 0 ? { sent, index, notification: sent[index] } : undefined;
  });
  const ticksOf = (sent: Notification[]) =>
    barsOf(
      sent.map((notification) => ({
        notification,
        start: notification.time,
        end: notification.time,
        state: notification.firing.length > 0 ? 'firing' : 'resolved',
      })),
      props.replayed.view,
    );

  return (
    <section class="section receivers" aria-labelledby="receivers">
      <header>
        <h2 id="receivers">Receivers</h2>
        <span class="row small muted">
          <span class="spell-key firing">Firing</span>
          <span class="spell-key resolved">All resolved</span>
        </span>
      </header>
      <Some each={rows()} first={8}>
        {(row) => {
          const before = () => props.before && (props.before.get(row().name) ?? 0);
          return (
            <div role="group" aria-label={row().name}>
              <div class="timeline-caption small">
                <span class="truncate">
                  <strong>{row().name}</strong>{' '}
                  <span class="muted">{row().integrations.join(', ') || 'no integration'}</span>
                </span>
                <span>
                  {plural(row().sent.length, 'notification')}
                  <Show when={(before() ?? row().sent.length) !== row().sent.length}>
                    <span class="muted">, {formatCount(before() ?? 0)} before</span>
                  </Show>
                </span>
              </div>
              <div class="spells" onKeyDown={(event) => moveFocus(event)}>
                <For each={ticksOf(row().sent)}>
                  {({ spell: { state, notification }, style }, index) => (
                    <button
                      type="button"
                      class={`spell tick ${state}`}
                      style={{ '--at': style.left }}
                      tabindex={index() === 0 ? 0 : -1}
                      aria-label={describe(notification)}
                      aria-pressed={chosen()?.notification === notification}
                      title={describe(notification)}
                      onFocus={() => setPicked(notification)}
                      onClick={() => setPicked(notification)}
                    />
                  )}
                </For>
              </div>
            </div>
          );
        }}
      </Some>
      <div class="timeline-caption small muted">
        <span>{formatSecond(props.replayed.view.start)}</span>
        <span>{formatSecond(props.replayed.view.end)}</span>
      </div>
      <Show when={chosen()}>
        {(shown) => <Chosen {...shown()} replayed={props.replayed} onPick={setPicked} />}
      </Show>
    </section>
  );
}

interface ChosenProps {
  /** All that its receiver was sent, and its place among them. */
  sent: Notification[];
  index: number;
  notification: Notification;
  replayed: Replayed;
  onPick: (notification: Notification) => void;
}

function Chosen(props: ChosenProps) {
  const entries = () => [
    ...props.notification.firing.map((alert) => ({ alert, badge: 'Firing' })),
    ...props.notification.resolved.map((alert) => ({ alert, badge: 'Resolved' })),
  ];
  const step = (by: number) =>
    props.onPick(props.sent[(props.index + by + props.sent.length) % props.sent.length]);

  return (
    <div class="notification small" role="group" aria-label="Notification">
      <div class="row">
        <strong class="grow">
          To {props.notification.receiver} at {formatSecond(props.notification.time)}
        </strong>
        <span class="muted">
          {formatCount(props.index + 1)} of {formatCount(props.sent.length)}
        </span>
        <Button small onClick={() => step(-1)}>
          Previous
        </Button>
        <Button small onClick={() => step(1)}>
          Next
        </Button>
      </div>
      <dl>
        <dt>group</dt>
        <dd class="mono">{formatLabels(props.notification.groupLabels)}</dd>
        <dt>reason</dt>
        <dd>{REASONS[props.notification.reason]}</dd>
        <dt>sent by</dt>
        <dd>{props.notification.integrations.join(', ')}</dd>
      </dl>
      <Some each={entries()} first={5}>
        {(entry) => <AlertEntry {...entry()} replayed={props.replayed} />}
      </Some>
    </div>
  );
}

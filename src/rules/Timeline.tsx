import { createMemo, createSignal, For, Index, Show } from 'solid-js';
import { labelValue, type Labels } from '../../workers/model/labels';
import type { TimeRange } from '../../workers/model/time';
import { ALERT_NAME, type AlertRow } from '../../workers/rules/public';
import { commonLabels, seriesName } from '../graph/series-names';
import { moveFocus } from '../ui/arrow-keys';
import { Button } from '../ui/Button';
import { formatCount, plural } from '../ui/format';
import { barsOf } from './bars';
import { describeSpell, describeTally } from './wording';

export interface Pointed {
  labels: Labels;
  spell: AlertRow['spells'][number];
}

interface TimelineProps {
  rows: readonly AlertRow[];
  /** How many label sets there are, of which `rows` may be only some. */
  total: number;
  view: TimeRange;
  onPoint: (pointed: Pointed) => void;
  onOpen: (span: TimeRange) => void;
}

const FIRST_ROWS = 6;
const MORE_ROWS = 50;

/** A row of pending and firing spans for each label set, lined up with the graph below. */
export function Timeline(props: TimelineProps) {
  const [limit, setLimit] = createSignal(FIRST_ROWS);
  const common = createMemo(() => commonLabels(props.rows));
  const nameOf = ({ labels }: AlertRow) => {
    const name = seriesName(labels, { ...common(), [ALERT_NAME]: '' });
    return name === '{}' ? labelValue(labels, ALERT_NAME) : name;
  };

  return (
    <div class="timeline" role="group" aria-label="Timeline">
      <Index each={props.rows.slice(0, limit())}>
        {(row) => (
          <div role="group" aria-label={nameOf(row())}>
            <div class="timeline-caption small">
              <span class="mono truncate" title={nameOf(row())}>
                {nameOf(row())}
              </span>
              <span class="muted">{describeTally(row())}</span>
            </div>
            <div class="spells" onKeyDown={(event) => moveFocus(event)}>
              <For each={barsOf(row().spells, props.view)}>
                {({ spell, style }, index) => {
                  const point = () => props.onPoint({ labels: row().labels, spell });
                  return (
                    <button
                      type="button"
                      class={`spell ${spell.state}`}
                      style={style}
                      tabindex={index() === 0 ? 0 : -1}
                      aria-label={describeSpell(spell)}
                      title={`${describeSpell(spell)}. Click to explore.`}
                      onPointerEnter={point}
                      onFocus={point}
                      onClick={() => props.onOpen(spell)}
                    />
                  );
                }}
              </For>
            </div>
          </div>
        )}
      </Index>
      <Show when={props.total > Math.min(limit(), props.rows.length)}>
        <div class="row small muted">
          Showing {formatCount(Math.min(limit(), props.rows.length))} of{' '}
          {plural(props.total, 'label set')}, longest firing first.
          <Show when={limit() < props.rows.length}>
            <Button small onClick={() => setLimit(limit() + MORE_ROWS)}>
              Show more
            </Button>
          </Show>
        </div>
      </Show>
    </div>
  );
}

import { createMemo, createSignal, For, Show } from 'solid-js';
import { formatLabels } from '../../workers/model/labels';
import { formatValue } from '../../workers/model/numbers';
import { formatDuration, type TimeRange } from '../../workers/model/time';
import type { RuleDetail, RuleOutcome } from '../../workers/rules/public';
import { windowOf } from '../query/time/window';
import { Button } from '../ui/Button';
import { plural } from '../ui/format';
import { Notice } from '../ui/Notice';
import { AlertFields } from './AlertFields';
import { makeRule } from './open';
import { RuleGraph } from './RuleGraph';
import type { Session } from './session';
import { Timeline, type Pointed } from './Timeline';
import { describeSpell, describeTally } from './wording';

interface OpenRuleProps {
  rule: RuleOutcome;
  detail: RuleDetail;
  view: TimeRange;
  session: Session;
}

/** One rule in full: its settings, its timeline, its graph and what it would have said. */
export function OpenRule(props: OpenRuleProps) {
  const definition = () => props.rule.definition;
  const isAlert = () => definition().kind === 'alert';
  const [pointed, setPointed] = createSignal<Pointed>();
  const told = createMemo(() => {
    const { rows } = props.detail;
    const chosen = pointed();
    if (chosen && rows.some(({ spells }) => spells.includes(chosen.spell))) return chosen;
    const first = rows.at(0);
    const spell = first?.spells.find(({ state }) => state === 'firing') ?? first?.spells[0];
    return first && spell && { labels: first.labels, spell };
  });

  /** Starts just under the highest value, so that the new alert has something to show. */
  function alertOnIt() {
    const values = props.detail.graph.series.flatMap(({ values }) => [...values]);
    const highest = values.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 0);
    const threshold = formatValue(Number((highest * 0.8).toPrecision(2)));
    void makeRule({ query: `${props.detail.query} > ${threshold}`, ...props.view });
  }

  return (
    <div class="open-rule">
      <pre class="rule-query">{definition().query.trim()}</pre>
      <div class="rule-settings">
        <Show when={isAlert()}>
          <AlertFields
            definition={definition()}
            threshold={props.detail.threshold}
            onChange={(change) => props.session.change(props.rule.id, change)}
          />
        </Show>
        <div class="row">
          <span class="small muted">
            Every {formatDuration(definition().interval)}
            {definition().queryOffset > 0 && `, ${formatDuration(definition().queryOffset)} behind`}
          </span>
          <Show when={!isAlert()}>
            <Button icon="bell" onClick={alertOnIt}>
              Alert on it
            </Button>
          </Show>
          <Button icon="search" onClick={() => void props.session.explore()}>
            Explore
          </Button>
        </div>
      </div>
      <Show when={props.rule.failure}>
        <Notice tone={props.rule.evaluated ? 'warning' : 'error'}>{props.rule.failure}</Notice>
      </Show>
      <Show when={props.rule.missing.length > 0}>
        <Notice>The data has no {props.rule.missing.join(', no ')}.</Notice>
      </Show>
      <Show when={isAlert() && props.rule.evaluated}>
        <div class="row">
          <strong class="rule-tally" role="status">
            {describeTally(props.rule.tally)}
            {props.rule.series > 1 && `, over ${plural(props.rule.series, 'label set')}`}
          </strong>
          <span class="row small muted">
            <span class="spell-key pending">Pending</span>
            <span class="spell-key firing">Firing</span>
          </span>
        </div>
        <Timeline
          rows={props.detail.rows}
          total={props.rule.series}
          view={props.view}
          onPoint={setPointed}
          onOpen={(span) => void props.session.explore(span)}
        />
      </Show>
      <RuleGraph
        detail={props.detail}
        view={props.view}
        onZoom={(range) => props.session.setTiming({ window: windowOf(range) })}
      />
      <Show when={told()}>{(shown) => <Notification {...shown()} />}</Show>
    </div>
  );
}

/** What the alert said as a span began. */
function Notification(props: Pointed) {
  return (
    <div class="notification small" role="group" aria-label="Notification">
      <strong>{describeSpell(props.spell)}</strong>
      <dl>
        <dt>labels</dt>
        <dd class="mono">{formatLabels(props.labels)}</dd>
        <dt>value</dt>
        <dd>{formatValue(props.spell.value)}</dd>
        <For each={props.spell.annotations}>
          {([name, text]) => (
            <>
              <dt>{name}</dt>
              <dd>{text.trim()}</dd>
            </>
          )}
        </For>
      </dl>
    </div>
  );
}

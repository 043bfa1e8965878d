import { createMemo, For, Show } from 'solid-js';
import type { TextSpan } from '../../workers/model/errors';
import type { TimeRange } from '../../workers/model/time';
import type { RuleOutcome, RulesReport } from '../../workers/rules/public';
import { Icon } from '../ui/Icon';
import { barsOf } from './bars';
import { OpenRule } from './OpenRule';
import type { Session } from './session';
import { verdictOf } from './wording';

interface RuleListProps {
  report: RulesReport;
  view: TimeRange;
  session: Session;
  /** Called with the place of a rule that is opened. */
  onReveal: (span: TextSpan) => void;
}

/** Every rule with its outcome, by group. Rows go by id, so that a field keeps the focus through a new trial. */
export function RuleList(props: RuleListProps) {
  const byId = createMemo(() => new Map(props.report.rules.map((rule) => [rule.id, rule])));

  function Row(own: { rule: RuleOutcome; startsGroup: boolean }) {
    const detail = () =>
      props.report.detail?.id === own.rule.id ? props.report.detail : undefined;
    const verdict = () => verdictOf(own.rule);
    function open() {
      props.session.update({ rule: own.rule.id }, 'replace');
      props.onReveal(own.rule.span);
    }
    return (
      <>
        <Show when={own.startsGroup}>
          <h2 class="rule-group truncate">{own.rule.group || 'Rules'}</h2>
        </Show>
        <section class="rule" aria-label={own.rule.id}>
          <button type="button" class="rule-head" aria-expanded={!!detail()} onClick={open}>
            <Icon name={own.rule.definition.kind === 'alert' ? 'bell' : 'database'} />
            <span class="rule-name truncate">{own.rule.definition.name}</span>
            <span class="spells" classList={{ blank: own.rule.definition.kind === 'record' }}>
              <For each={barsOf(own.rule.overview, props.view)}>
                {({ spell, style }) => <span class={`spell ${spell.state}`} style={style} />}
              </For>
            </span>
            <span class="rule-verdict">
              <span class={`badge ${verdict().tone}`}>{verdict().text}</span>
            </span>
          </button>
          <Show when={detail()}>
            {(shown) => (
              <OpenRule
                rule={own.rule}
                detail={shown()}
                view={props.view}
                session={props.session}
              />
            )}
          </Show>
        </section>
      </>
    );
  }

  return (
    <div class="card rule-list">
      <For each={[...byId().keys()]}>
        {(id, index) => (
          <Show when={byId().get(id)}>
            {(rule) => (
              <Row
                rule={rule()}
                startsGroup={props.report.rules[index() - 1]?.group !== rule().group}
              />
            )}
          </Show>
        )}
      </For>
    </div>
  );
}

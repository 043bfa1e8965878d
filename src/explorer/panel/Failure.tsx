import { Show } from 'solid-js';
import { FerulaError, isKind } from '../../../workers/model/errors';
import { DEFAULT_TIMING } from '../../query/page/state';
import { Sentence } from '../../sources/servers/Sentence';
import { Notice, type NoticeAction } from '../../ui/Notice';
import type { PanelModel } from './model';

/** Servers word these as Prometheus does, and give no code. */
const NOT_GRAPHABLE = /invalid expression type/;
const TOO_MANY_STEPS = /maximum resolution|too many points/;

function remedies(error: Error, panel: PanelModel): NoticeAction[] {
  const timing = panel.timing();
  if (NOT_GRAPHABLE.test(error.message)) {
    return [{ label: 'Show it as a table', run: () => panel.showTab('table') }];
  }
  if (TOO_MANY_STEPS.test(error.message)) {
    const automatic = { ...timing, resolution: DEFAULT_TIMING.resolution };
    return [{ label: 'Use an automatic step', run: () => panel.update({}, automatic) }];
  }
  if (isKind(error, 'parse')) return [];
  const again = { label: 'Try again', run: panel.answer.reload };
  if (!isKind(error, 'limit') && !isKind(error, 'timeout')) {
    return isKind(error, 'execution') && error.detail.code !== 'worker'
      ? [{ label: 'Explain the query', run: () => panel.showTab('explain') }]
      : [again];
  }
  const duration = Math.ceil(timing.window.duration / 4);
  return panel.state().tab === 'graph'
    ? [
        {
          label: 'Try a quarter of the range',
          run: () => panel.setWindow({ ...timing.window, duration }),
        },
        again,
      ]
    : [again];
}

/** Why a query failed, where in it, and what to try next. */
export function Failure(props: { error: Error; panel: PanelModel }) {
  const query = () => props.panel.plan().request?.query ?? '';
  const span = () => (props.error instanceof FerulaError ? props.error.detail.span : undefined);
  return (
    <div class="panel-scroll panel-failure">
      <Notice tone="error" actions={remedies(props.error, props.panel)}>
        {isKind(props.error, 'remote') ? (
          <Sentence text={props.error.message} />
        ) : (
          props.error.message
        )}
        <Show when={span()}>
          {(at) => (
            <pre>
              {query().slice(0, at().from)}
              <mark>{query().slice(at().from, at().to) || ' '}</mark>
              {query().slice(at().to)}
            </pre>
          )}
        </Show>
      </Notice>
    </div>
  );
}

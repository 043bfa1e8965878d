import { createComputed, createMemo, createSignal, Show, untrack } from 'solid-js';
import { hasOneAxis } from '../../graph/view';
import { remember } from '../../query/editor/history';
import { QueryBar } from '../../query/editor/QueryBar';
import { fill } from '../../query/request';
import { currentRef } from '../../sources/current';
import { IconButton } from '../../ui/Button';
import { Notice } from '../../ui/Notice';
import type { PanelModel } from './model';

/** A panel's second query, which is drawn against the right axis. */
export function RightQuery(props: { panel: PanelModel }) {
  const query = createMemo(() => props.panel.state().rightQuery ?? '');
  const [draft, setDraft] = createSignal('');
  createComputed(() => setDraft(query()));
  const problem = () => {
    const { right, setting, state } = props.panel;
    const [missing] = fill(query(), setting()).missing;
    if (missing) return `Give $${missing} a value in the fields above.`;
    if (right.error()) return right.error()?.message;
    if (right.value()?.result.series.length === 0) return 'The query gives no series.';
    return hasOneAxis(state().view.mode) ? 'Only lines can show it.' : undefined;
  };

  function run(text: string) {
    remember(text);
    setDraft(text);
    if (text === query()) props.panel.right.reload();
    else props.panel.update({ rightQuery: text });
  }

  return (
    <>
      <p class="right-query muted small">On the right axis</p>
      <QueryBar
        label="Right axis"
        source={currentRef()}
        text={draft()}
        autofocus={untrack(query) === ''}
        onInput={setDraft}
        onRun={run}
      >
        <IconButton
          icon="close"
          label="Remove the right axis"
          onClick={() => props.panel.update({ rightQuery: undefined })}
        />
      </QueryBar>
      <Show when={problem()}>{(text) => <Notice tone="warning">Right axis: {text()}</Notice>}</Show>
    </>
  );
}

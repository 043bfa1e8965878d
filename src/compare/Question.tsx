import { batch, createEffect, createMemo, createSignal, lazy, on, Show, Suspense } from 'solid-js';
import { DEFAULT_CRITERIA, readTolerance } from '../../workers/compare/public';
import { createRecall } from '../query/editor/history';
import { checkQuery, formatQuery } from '../query/editor/language';
import { Suggestions } from '../query/editor/suggestions';
import { DEFAULT_TIMING } from '../query/page/state';
import { TimeControls } from '../query/time/TimeControls';
import { currentRef, sourceFor, versionOf } from '../sources/current';
import { Button } from '../ui/Button';
import { TextArea } from '../ui/fields';
import { pick } from '../ui/FilePicker';
import { Segmented } from '../ui/Tabs';
import { openInCompare, queryList } from './open';
import { ParsedField } from './ParsedField';
import type { Session } from './session';
import { criteriaOf, readLabelList } from './state';

const Editor = lazy(() => import('../query/editor/Editor'));

const MODES = [
  { value: 'one', label: 'One query' },
  { value: 'list', label: 'A list' },
  { value: 'all', label: 'Everything' },
] as const;

/** What the editor asks for. A list has a plain field instead. */
const PROMPTS = {
  one: { label: 'Query', placeholder: 'Type a PromQL query' },
  all: { label: 'Selector', placeholder: 'Every metric, or a selector such as {job="api"}' },
  list: undefined,
};

/** What both sides are asked, and what counts as the same answer. */
export function Question(props: { session: Session }) {
  const state = () => props.session.state();
  const [draft, setDraft] = createSignal('');
  const asked = createMemo(() => {
    const { mode, match = '' } = state();
    return mode === 'all' ? match : mode === 'list' ? queryList() : props.session.query();
  });
  const mode = createMemo(() => state().mode);
  createEffect(on([asked, mode], ([text]) => setDraft(text)));

  function run() {
    if (mode() === 'list')
      return void props.session.listing.run([{ name: 'The text', text: draft() }]);
    batch(() => {
      if (mode() === 'all') openInCompare({ match: draft().trim() });
      else openInCompare({ query: draft(), ...(draft().trim() === '' && { mode: 'all' }) });
      props.session.runAgain();
    });
  }

  /** Completion and checks come from the left side. */
  const ref = () => props.session.refs().left ?? currentRef();
  const suggestions = createMemo(
    on([ref, () => versionOf(ref())], ([now]) => new Suggestions(sourceFor(now))),
  );
  const recall = createRecall();

  return (
    <>
      <div class="compare-question">
        <Segmented
          label="What to compare"
          value={mode()}
          options={MODES}
          onChange={(chosen) => openInCompare({ mode: chosen })}
        />
        <Show
          when={PROMPTS[mode()]}
          keyed
          fallback={
            <TextArea
              label="Queries"
              hideLabel
              placeholder="One query a line, or the text of a dashboard or a rule file"
              mono
              rows={6}
              wrap="off"
              value={draft()}
              onInput={setDraft}
            />
          }
        >
          {(prompt) => (
            <div class="editor">
              <Suspense fallback={<pre>{draft()}</pre>}>
                <Editor
                  {...prompt}
                  text={draft()}
                  suggestions={suggestions()}
                  check={(text) => checkQuery(ref(), text)}
                  onInput={setDraft}
                  onRun={run}
                  onFormat={() => void formatQuery(ref(), draft()).then(setDraft, run)}
                  onRecall={(direction) => setDraft(recall(draft(), direction))}
                />
              </Suspense>
            </div>
          )}
        </Show>
        <Button variant="primary" icon="play" onClick={run}>
          Compare
        </Button>
      </div>
      <div class="compare-settings" data-mode={state().mode}>
        <TimeControls
          timing={{
            window: props.session.window(),
            resolution: state().step ?? DEFAULT_TIMING.resolution,
          }}
          span={props.session.span()}
          onChange={({ window, resolution }) => openInCompare({ window, step: resolution })}
        />
        <ParsedField
          label="Absolute tolerance"
          text={String(state().absolute)}
          parse={readTolerance}
          expected="Such as 0.01"
          onChange={(absolute = DEFAULT_CRITERIA.absolute) => openInCompare({ absolute })}
        />
        <ParsedField
          label="Relative tolerance"
          text={String(criteriaOf(state()).relative)}
          parse={readTolerance}
          expected="Such as 1e-9 or 1%"
          onChange={(relative) => openInCompare({ relative })}
        />
        <ParsedField
          label="Ignore labels"
          class="wide"
          text={state().ignore.join(', ')}
          placeholder="replica, __name__"
          parse={readLabelList}
          onChange={(ignore = []) => openInCompare({ ignore })}
        />
        <div class="row">
          <Show when={props.session.running().loading()}>
            <Button icon="stop" onClick={() => props.session.cancel()}>
              Cancel
            </Button>
          </Show>
          <Show when={mode() === 'list'}>
            <Button icon="upload" onClick={() => pick('files')}>
              Dashboard or rules…
            </Button>
          </Show>
        </div>
      </div>
    </>
  );
}

import { createEffect, createMemo, createSignal, lazy, on, Show, Suspense } from 'solid-js';
import { DEFAULT_CRITERIA, readTolerance } from '../../workers/compare/public';
import { createRecall } from '../query/editor/history';
import { checkQuery, formatQuery } from '../query/editor/language';
import { Suggestions } from '../query/editor/suggestions';
import { DEFAULT_TIMING } from '../query/page/state';
import { TimeControls } from '../query/time/TimeControls';
import { currentRef, sourceFor, versionOf } from '../sources/current';
import { Button } from '../ui/Button';
import { TextArea } from '../ui/fields';
import { Segmented } from '../ui/Tabs';
import { openInCompare } from './open';
import { ParsedField } from './ParsedField';
import { queryList, setQueryList, type Session } from './session';
import { readLabelList } from './state';

const Editor = lazy(() => import('../query/editor/Editor'));

const MODES = [
  { value: 'one', label: 'One query' },
  { value: 'list', label: 'A list' },
] as const;

/** What both sides are asked, and what counts as the same answer. */
export function Question(props: { session: Session }) {
  const state = () => props.session.state();
  const [draft, setDraft] = createSignal('');
  const asked = createMemo(() => (state().mode === 'list' ? queryList() : props.session.query()));
  createEffect(() => setDraft(asked()));

  function run() {
    if (state().mode === 'list') setQueryList(draft());
    else openInCompare({ query: draft() });
    props.session.runAgain();
  }

  /** Completion and checks come from the left side. */
  const ref = () => props.session.refs().left ?? currentRef();
  const suggestions = createMemo(
    on([ref, () => versionOf(ref())], ([now]) => new Suggestions(sourceFor(now))),
  );
  const recall = createRecall();

  return (
    <>
      <Show
        when={state().mode === 'one'}
        fallback={
          <TextArea
            label="Queries"
            hideLabel
            placeholder="One query a line"
            mono
            rows={6}
            value={draft()}
            onInput={setDraft}
          />
        }
      >
        <div class="editor">
          <Suspense fallback={<pre>{draft()}</pre>}>
            <Editor
              label="Query"
              placeholder="Type a PromQL query"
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
      </Show>
      <div class="compare-settings">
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
          text={String(state().relative)}
          parse={readTolerance}
          expected="Such as 1e-9 or 1%"
          onChange={(relative = DEFAULT_CRITERIA.relative) => openInCompare({ relative })}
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
          <Show when={props.session.report.loading()}>
            <Button icon="stop" onClick={props.session.report.cancel}>
              Cancel
            </Button>
          </Show>
          <Segmented
            label="What to compare"
            value={state().mode}
            options={MODES}
            onChange={(mode) => openInCompare({ mode })}
          />
          <Button variant="primary" icon="play" onClick={run}>
            Compare
          </Button>
        </div>
      </div>
    </>
  );
}

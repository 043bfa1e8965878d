import { createEffect, createSignal, Show } from 'solid-js';
import { DEFAULT_RULES } from '../../workers/compare/comparison';
import { readTolerance } from '../../workers/compare/tolerance';
import { formatDuration } from '../../workers/model/time';
import { readWindow, windowText, type WindowText } from '../explorer/time/read-window';
import { parseLength } from '../explorer/time/step';
import { currentSecond } from '../explorer/time/window';
import { createAction } from '../ui/async';
import { Button } from '../ui/Button';
import { TextArea, TextField } from '../ui/fields';
import { Segmented } from '../ui/Tabs';
import { zone, zoneName } from '../ui/zone';
import { openInCompare } from './open';
import { ParsedField } from './ParsedField';
import { queryList, setQueryList, type Session } from './session';
import { readLabelList, stepsFor } from './state';

const MODES = [
  { value: 'one', label: 'One query' },
  { value: 'list', label: 'A list' },
] as const;

/** What both sides are asked, and what counts as the same answer. */
export function Question(props: { session: Session }) {
  const state = () => props.session.state();
  const [draft, setDraft] = createSignal('');
  createEffect(() => setDraft(state().mode === 'list' ? queryList() : props.session.query()));

  function run() {
    if (state().mode === 'list') setQueryList(draft());
    else openInCompare({ query: draft() });
    props.session.runAgain();
  }

  const times = () => windowText(props.session.window(), zone());
  const retime = createAction(async (_, part: Partial<WindowText>) =>
    openInCompare({ window: await readWindow({ ...times(), ...part }, currentSecond(), zone()) }),
  );

  return (
    <>
      <TextArea
        label={state().mode === 'list' ? 'Queries, one a line' : 'Query'}
        mono
        rows={state().mode === 'list' ? 6 : 1}
        value={draft()}
        onInput={setDraft}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.shiftKey || state().mode === 'list') return;
          event.preventDefault();
          run();
        }}
      />
      <div class="compare-settings">
        <TextField
          class="wide"
          label={`From (${zoneName(Date.now())})`}
          value={times().from}
          error={retime.error()?.message}
          onCommit={(from) => void retime.run({ from })}
        />
        <TextField
          class="wide"
          label="To"
          value={times().to}
          onCommit={(to) => void retime.run({ to })}
        />
        <ParsedField
          label="Step"
          text={state().step ? formatDuration(state().step ?? 0) : ''}
          placeholder={`auto (${formatDuration(stepsFor(props.session.window(), undefined).step)})`}
          parse={parseLength}
          expected="Such as 15s"
          onChange={(step) => openInCompare({ step })}
        />
        <ParsedField
          label="Absolute tolerance"
          text={String(state().absolute)}
          parse={readTolerance}
          expected="Such as 0.01"
          onChange={(absolute = DEFAULT_RULES.absolute) => openInCompare({ absolute })}
        />
        <ParsedField
          label="Relative tolerance"
          text={String(state().relative)}
          parse={readTolerance}
          expected="Such as 1e-9 or 1%"
          onChange={(relative = DEFAULT_RULES.relative) => openInCompare({ relative })}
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
          <Segmented
            label="What to compare"
            value={state().mode}
            options={MODES}
            onChange={(mode) => openInCompare({ mode })}
          />
          <Show when={props.session.report.loading()}>
            <Button icon="stop" onClick={props.session.report.cancel}>
              Cancel
            </Button>
          </Show>
          <Button variant="primary" icon="play" onClick={run}>
            Compare
          </Button>
        </div>
      </div>
    </>
  );
}

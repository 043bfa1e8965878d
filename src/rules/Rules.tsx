import { createSignal, Match, Show, Switch } from 'solid-js';
import { demo, isDemoCurrent } from '../query/page/demo';
import { Failure } from '../sources/servers/Failure';
import { Button } from '../ui/Button';
import { pick } from '../ui/FilePicker';
import { Notice } from '../ui/Notice';
import { EXAMPLE_RULES } from './example';
import { FilePanel } from './FilePanel';
import { openRuleFiles, recording, refusal, ruleText, setRefusal } from './open';
import type { Reveal } from './RuleEditor';
import { RuleList } from './RuleList';
import { RunBar } from './RunBar';
import { createSession } from './session';
import '../query/editor/editor.css';
import './rules.css';

export default function Rules() {
  const session = createSession();
  const { trial } = session;
  const [reveal, setReveal] = createSignal<Reveal>();

  return (
    <div class="screen rules">
      <h1 class="visually-hidden">Rules</h1>
      <FilePanel session={session} reveal={reveal()} onReveal={setReveal} />
      <div class="stack">
        <Show when={ruleText().trim() !== ''} fallback={<Invitation />}>
          <RunBar session={session} />
        </Show>
        <Show when={refusal()}>
          {(error) => (
            <Notice tone="error" onDismiss={() => setRefusal(undefined)}>
              {error().message}
            </Notice>
          )}
        </Show>
        <Switch>
          <Match when={trial.error()}>
            {(error) => (
              <Failure error={error()} actions={[{ label: 'Try again', run: trial.reload }]} />
            )}
          </Match>
          <Match when={recording.error()}>
            {(error) => <Failure title="The series were not stored" error={error()} />}
          </Match>
          <Match when={trial.value() && !trial.value()?.range}>
            <Notice
              title="There is no data to try these rules on"
              actions={[{ label: 'Choose files', run: () => pick('files') }]}
            >
              Drop a metrics dump on the page, or choose a server as the source.
            </Notice>
          </Match>
        </Switch>
        <Show when={trial.value()}>
          {(report) => (
            <Show
              when={report().rules.length > 0}
              fallback={<p class="empty">No rule can run yet.</p>}
            >
              <RuleList
                report={report()}
                view={report().view}
                session={session}
                onReveal={setReveal}
              />
            </Show>
          )}
        </Show>
      </div>
    </div>
  );
}

function Invitation() {
  async function showExample() {
    if (!isDemoCurrent() && !(await demo.run())) return;
    openRuleFiles([{ name: 'example', text: EXAMPLE_RULES }]);
  }

  return (
    <div class="empty">
      <h2>See when a rule would have fired</h2>
      <p>
        Drop or paste a Prometheus rule file, a PrometheusRule or a ConfigMap, or choose “Make a
        rule” in the menu of a query.
      </p>
      <div class="row">
        <Button variant="primary" onClick={() => pick('files')}>
          Choose a rule file
        </Button>
        <Button disabled={demo.loading()} onClick={() => void showExample()}>
          Try an example on the demo
        </Button>
      </div>
    </div>
  );
}

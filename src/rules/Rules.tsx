import { createEffect, createMemo, createSignal, Match, on, Show, Switch } from 'solid-js';
import type { TextSpan } from '../../workers/model/errors';
import { demo, isDemoCurrent } from '../query/page/demo';
import { Failure } from '../sources/servers/Failure';
import { Button } from '../ui/Button';
import { pick } from '../ui/FilePicker';
import { Notice } from '../ui/Notice';
import { Tabs } from '../ui/Tabs';
import { urlParams } from '../ui/url';
import { changesOf, describeCounts } from './counts';
import { EXAMPLE_ALERTMANAGER, EXAMPLE_RULES } from './example';
import { ConfigPanel, FilePanel } from './FilePanel';
import { Notifications } from './Notifications';
import { configText, openRuleFiles, recording, refusal, ruleText, setRefusal } from './open';
import type { Reveal } from './RuleEditor';
import { RuleList } from './RuleList';
import { RunBar } from './RunBar';
import { createSession, type Session } from './session';
import { decodeRules } from './state';
import '../query/editor/editor.css';
import './rules.css';

const TABS = [
  { value: 'rules', label: 'Rules' },
  { value: 'notifications', label: 'Notifications' },
] as const;

export default function Rules() {
  const session = createSession();
  const { trial } = session;
  const [reveal, setReveal] = createSignal<Reveal>();
  const showsRules = createMemo(() => session.tab() === 'rules');
  // A place in one file means nothing in the other.
  createEffect(on(showsRules, () => setReveal(undefined)));

  return (
    <div class="screen rules">
      <h1 class="visually-hidden">Rules</h1>
      <Show
        when={showsRules()}
        fallback={<ConfigPanel session={session} reveal={reveal()} onReveal={setReveal} />}
      >
        <FilePanel session={session} reveal={reveal()} onReveal={setReveal} />
      </Show>
      <div class="stack">
        <Show when={ruleText().trim() !== ''}>
          <RunBar session={session} />
        </Show>
        <TabBar session={session} />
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
          <Match when={ruleText().trim() !== '' && trial.value() && !trial.value()?.range}>
            <Notice
              title="There is no data to try these rules on"
              actions={[{ label: 'Choose files', run: () => pick('files') }]}
            >
              Drop a metrics dump on the page, or choose a server as the source.
            </Notice>
          </Match>
        </Switch>
        <Show when={ruleText().trim() === '' && (showsRules() || session.shownConfig() !== '')}>
          <Invitation />
        </Show>
        <Show when={!showsRules()}>
          <Replayed session={session} onReveal={setReveal} />
        </Show>
        <Show when={showsRules() && ruleText().trim() !== '' && trial.value()}>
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

/** The tabs, and the count of notifications, which is in sight while either file is edited. */
function TabBar(props: { session: Session }) {
  const compared = () => {
    const [now, before] = [props.session.counts(), props.session.before()];
    return now && { now, before: before ?? now };
  };
  return (
    <div class="rules-tabs">
      <Tabs
        label="View"
        value={props.session.tab()}
        options={TABS}
        onChange={(tab) => props.session.update({ tab: tab === 'rules' ? undefined : tab })}
      />
      <Show when={compared()}>
        {(counts) => (
          <>
            <span class="small grow" role="status">
              {describeCounts(counts().now, counts().before)}
            </span>
            <Show when={changesOf(counts().now, counts().before).length > 0}>
              <Button small variant="quiet" onClick={() => props.session.keepAsBefore()}>
                Compare from here
              </Button>
            </Show>
          </>
        )}
      </Show>
    </div>
  );
}

function Replayed(props: { session: Session; onReveal: (span: TextSpan) => void }) {
  const report = () => props.session.trial.value();
  const replayed = createMemo(() => {
    const { history, view, range } = report() ?? {};
    return (
      range && view && history?.replay && { alerts: history.alerts, replay: history.replay, view }
    );
  });
  return (
    <Switch>
      <Match when={props.session.shownConfig().trim() === ''}>
        <div class="empty">
          <h2>See who would have been told</h2>
          <p>
            Drop or paste alertmanager.yml, or the Secret or ConfigMap that holds it. Its passwords
            and addresses are never stored.
          </p>
          <div class="row">
            <Button variant="primary" onClick={() => pick('files')}>
              Choose a configuration
            </Button>
            <ExampleButton />
          </div>
        </div>
      </Match>
      <Match when={replayed()}>
        {(shown) => (
          <Notifications {...shown()} before={props.session.before()} onReveal={props.onReveal} />
        )}
      </Match>
      <Match when={report()?.history?.failure}>
        {(failure) => <Notice tone="error">{failure()}</Notice>}
      </Match>
      <Match when={report()?.history && !report()?.history?.replay}>
        <Notice tone="error" title="Alertmanager would refuse this configuration">
          Its mistakes are listed under it.
        </Notice>
      </Match>
    </Switch>
  );
}

/** It leaves the user's own configuration alone, since that could not be brought back. */
function ExampleButton() {
  async function show() {
    if (!isDemoCurrent() && !(await demo.run())) return;
    const files = [{ name: 'example', text: EXAMPLE_RULES }];
    if (configText() === '') files.push({ name: 'alertmanager.yml', text: EXAMPLE_ALERTMANAGER });
    await openRuleFiles(files, { tab: decodeRules(urlParams()).tab }).catch(setRefusal);
  }
  return (
    <Button disabled={demo.loading()} onClick={() => void show()}>
      Try an example on the demo
    </Button>
  );
}

function Invitation() {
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
        <ExampleButton />
      </div>
    </div>
  );
}

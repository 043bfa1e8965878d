import { For, Match, Show, Switch } from 'solid-js';
import { SIDES, type Comparison } from '../../workers/compare/public';
import { fractionDone, type Progress } from '../../workers/model/task';
import { editServer } from '../sources/servers/editing';
import { Failure } from '../sources/servers/Failure';
import { Button } from '../ui/Button';
import { formatCount, plural } from '../ui/format';
import { Notice, type NoticeAction } from '../ui/Notice';
import { ProgressBar } from '../ui/ProgressBar';
import { AllFindings } from './AllFindings';
import { Findings } from './Findings';
import { ListFindings } from './ListFindings';
import { openInCompare } from './open';
import { Question } from './Question';
import { createSession, type Session } from './session';
import { Sources } from './Sources';
import './compare.css';

const MOST_WARNINGS = 5;

export default function Compare() {
  const session = createSession();
  const { report, everything, running, listing } = session;

  const shown = () => (report.value()?.mode === session.state().mode ? report.value() : undefined);
  const single = () => {
    const entry = shown()?.mode === 'one' ? shown()?.entries[0] : undefined;
    return entry?.outcome === 'error' ? undefined : entry;
  };

  return (
    <div class="screen compare">
      <h1 class="visually-hidden">Compare</h1>
      <section class="section" aria-label="What to compare">
        <Sources session={session} />
        <Question session={session} />
        <Show when={running().loading()}>
          <ProgressBar
            label={running().progress()?.subject ?? 'Comparing'}
            fraction={fractionDone(running().progress())}
            thin
          />
        </Show>
      </section>
      <Show when={session.state().mode === 'list'}>
        <Show when={listing.error()}>{(error) => <Failure error={error()} />}</Show>
        <For each={listing.value()?.slice(0, MOST_WARNINGS)}>
          {(warning) => <Notice tone="warning">{warning}</Notice>}
        </For>
      </Show>
      <Switch fallback={<Waiting session={session} />}>
        <Match when={running().error()}>
          {(error) => (
            <Failure error={error()} actions={[{ label: 'Try again', run: session.runAgain }]} />
          )}
        </Match>
        <Match when={everything.value()}>
          {(done) => (
            <div class="stack compare-result" aria-busy={everything.loading()}>
              <AllFindings {...done()} onRetry={session.runAgain} />
            </div>
          )}
        </Match>
        <Match when={shown()}>
          {(done) => (
            <div class="stack compare-result" aria-busy={report.loading()}>
              <Show when={single()} keyed fallback={<ListFindings report={done()} />}>
                {(comparison) => (
                  <Findings
                    comparison={comparison}
                    report={done()}
                    transfers={transfersFor(comparison, session)}
                  />
                )}
              </Show>
            </div>
          )}
        </Match>
      </Switch>
    </div>
  );
}

/** When the server or the database has none of the answer, offers to give it the other's samples. */
function transfersFor({ counts, series }: Comparison, session: Session): NoticeAction[] {
  const holder = SIDES.find((side) => counts[`${side}-only`] === series.length);
  if (!holder || !session.server() || !session.local()) return [];
  return session.refs()[holder]?.kind === 'local'
    ? [{ label: 'Push the data to the server…', run: () => session.setMoving('push') }]
    : [{ label: 'Pull the data from the server…', run: () => session.setMoving('pull') }];
}

/** What is still needed before there can be an answer. */
function Waiting(props: { session: Session }) {
  const missing = () => SIDES.find((side) => !props.session.refs()[side]);
  const wanted = () => props.session.choices()[missing() ?? 'right'].source;
  const setUp = () => {
    const side = missing() ?? 'right';
    editServer({ id: wanted(), onSaved: (source) => openInCompare({ [side]: { source } }) });
  };
  return (
    <div class="empty">
      <Switch>
        <Match when={props.session.running().loading()}>
          <p>{describeProgress(props.session.running().progress())}…</p>
        </Match>
        <Match when={missing() && wanted()}>
          <p>{wanted()} needs its credentials, or is not among your servers.</p>
          <Button onClick={setUp}>Set up the server…</Button>
        </Match>
        <Match when={missing()}>
          <p>
            Hold your data against a Prometheus, VictoriaMetrics, Thanos, Mimir or openGemini
            server, another database, or itself in another dialect.
          </p>
          <Button icon="plus" onClick={setUp}>
            Add a server…
          </Button>
        </Match>
        <Match when={props.session.isCanceled()}>
          <p>The comparison was canceled.</p>
          <Button onClick={props.session.runAgain}>Start again</Button>
        </Match>
        <Match when={props.session.state().mode === 'list'}>
          <p>
            Type some queries, or drop a Grafana dashboard or a rule file to run all of its queries
            on both sides.
          </p>
        </Match>
        <Match when={props.session.state().mode === 'one'}>
          <p>
            Enter a query to see where the two answers differ, and why. Or check that every stored
            sample is on both sides.
          </p>
          <Button onClick={() => openInCompare({ mode: 'all' })}>Compare everything</Button>
        </Match>
      </Switch>
    </div>
  );
}

function describeProgress(progress?: Progress): string {
  if (progress?.rows === undefined) return progress?.subject ?? 'Asking both sides';
  const { rows, done, total } = progress;
  return `${plural(rows, 'sample')} checked, in ${formatCount(Math.floor(done))} of ${plural(total, 'metric')}`;
}

import { batch, createEffect, createMemo, For, Match, Show, Switch, type JSX } from 'solid-js';
import { placedPanels, type Dashboard } from '../../workers/dashboard/public';
import { explorerState } from '../query/page/current';
import { prepareDemo } from '../query/page/demo';
import { RefreshMenu } from '../query/page/RefreshMenu';
import { dataSpan } from '../query/time/data-span';
import { TimeControls } from '../query/time/TimeControls';
import { windowEnding } from '../query/time/window';
import { currentRef, storeVersion, switchDatabase } from '../sources/current';
import { engine } from '../sources/engine';
import { isLive } from '../sources/watching';
import { createAction, createAsync } from '../ui/async';
import { Button, IconButton } from '../ui/Button';
import { confirm } from '../ui/confirm';
import { pick } from '../ui/FilePicker';
import { Icon } from '../ui/Icon';
import { Notice } from '../ui/Notice';
import { Popover } from '../ui/Popover';
import { ProgressBar } from '../ui/ProgressBar';
import { createSteady } from '../ui/steady';
import { setUrlParams } from '../ui/url';
import { LayoutView } from './Layout';
import { createSession, lacksData, setWindow } from './session';
import { dashboardId, showDashboard } from './state';
import { Tally } from './Tally';
import { Variables } from './Variables';
import '../graph/graph.css';
import './dashboards.css';

type Entry = Awaited<ReturnType<typeof engine.dashboards>>[number];

export default function Dashboards() {
  // The list is read again only when it may have changed, and not after every write of samples.
  const imports = createAsync(
    () => true,
    () => engine.imports(),
    storeVersion,
  );
  const kept = createSteady(() =>
    imports
      .value()
      ?.filter(({ kind }) => kind === 'dashboard')
      .map(({ id }) => id),
  );
  const list = createAsync(kept, () => engine.dashboards());
  const entry = createMemo(() => list.value()?.find(({ id }) => id === (dashboardId() ?? id)));
  const importId = createMemo(() => entry()?.importId);
  const opened = createAsync(
    () => importId(),
    async (id) => ({ id, dashboard: await engine.dashboard(id) }),
  );
  createEffect(() => {
    if (entry() && !dashboardId()) setUrlParams({ dashboard: entry()?.id }, 'replace');
  });
  const picker = () => <Picker entries={list.value() ?? []} current={entry()} />;
  const isMissing = createMemo<boolean>(
    (was) => !entry() && (list.loading() || imports.loading() ? was : !!list.value()),
    false,
  );

  return (
    <div class="screen dashboards">
      <Switch>
        <Match when={imports.error() ?? list.error() ?? opened.error()}>
          {(error) => (
            <>
              <div class="dashboard-bar">{picker()}</div>
              <Notice tone="error" title="The dashboard could not be opened">
                {error().message}
              </Notice>
            </>
          )}
        </Match>
        <Match when={opened.value()?.id === importId() && opened.value()?.dashboard} keyed>
          {(dashboard) => <Shown dashboard={dashboard} picker={picker()} />}
        </Match>
        <Match when={isMissing()}>
          <Start entries={list.value() ?? []} />
        </Match>
      </Switch>
    </div>
  );
}

function Shown(props: { dashboard: Dashboard; picker: JSX.Element }) {
  const session = createSession(() => props.dashboard);
  /** On a dump, "now" is the end of its data. */
  const timing = () => {
    const { timing } = explorerState();
    const data = dataSpan()?.bulk;
    if (timing.window.end !== undefined || !data || isLive(currentRef())) return timing;
    return { ...timing, window: windowEnding(data.end, timing.window.duration) };
  };

  return (
    <>
      <div class="dashboard-bar">
        {props.picker}
        <Show when={!lacksData()}>
          <Tally session={session} />
        </Show>
        <TimeControls timing={timing()} hideStep onChange={({ window }) => setWindow(window)} />
        <RefreshMenu />
      </div>
      <Show when={lacksData()}>
        <Notice
          title="This dashboard has no data yet"
          actions={[{ label: 'Choose files', run: () => pick('files') }]}
        >
          Drop a dump anywhere on the page, or choose a server above. The dashboard is kept.
        </Notice>
      </Show>
      <Show when={session.view.error()}>
        {(error) => (
          <Notice
            tone="error"
            title="The dashboard could not be loaded"
            actions={[{ label: 'Try again', run: session.view.reload }]}
          >
            {error().message}
          </Notice>
        )}
      </Show>
      <Show
        when={session.view.value()}
        fallback={
          <Show when={session.view.loading()}>
            <ProgressBar label="Loading the variables" thin />
          </Show>
        }
      >
        {(view) => (
          <>
            <Variables variables={view().variables} links={view().links} view={view()} />
            <Show when={view().problems.length > 0}>
              <Notice tone="warning">
                <For each={view().problems.slice(0, 3)}>{(problem) => <div>{problem}</div>}</For>
                <Show when={view().problems.length > 3}>
                  And {view().problems.length - 3} more.
                </Show>
              </Notice>
            </Show>
            <Show when={placedPanels(view().layout).every(({ hidden }) => hidden)}>
              <p class="empty">This dashboard has no panels to show.</p>
            </Show>
            <LayoutView layout={view().layout} view={view()} session={session} />
          </>
        )}
      </Show>
    </>
  );
}

/** The dashboard's title, which opens the list of all that are kept. */
function Picker(props: { entries: Entry[]; current?: Entry }) {
  return (
    <div class="dashboard-picker">
      <h1 class="visually-hidden">{props.current?.title ?? 'Dashboards'}</h1>
      <Popover
        label="Dashboards"
        variant="quiet"
        class="dashboard-list"
        text={
          <>
            <span class="truncate">{props.current?.title ?? 'Dashboards'}</span>
            <Icon name="chevronDown" />
          </>
        }
      >
        {(close) => (
          <div class="stack">
            <List entries={props.entries} onPick={close} />
            <Button
              icon="plus"
              onClick={() => {
                close();
                pick('files');
              }}
            >
              Add a dashboard
            </Button>
          </div>
        )}
      </Popover>
    </div>
  );
}

function List(props: { entries: Entry[]; onPick?: () => void }) {
  const removal = createAction(async (_, { id, title }: Entry) => {
    const message = `This removes “${title}” from this browser. Its file and your data stay as they are.`;
    if (
      !(await confirm({ title: 'Remove this dashboard?', message, action: 'Remove', danger: true }))
    )
      return;
    await engine.removeDashboard(id);
    if (id === dashboardId()) showDashboard(props.entries.find((other) => other.id !== id)?.id);
  });
  return (
    <div class="pick-list">
      <For each={props.entries.toSorted((a, b) => a.title.localeCompare(b.title))}>
        {(entry) => (
          <div class="dashboard-entry">
            <button
              type="button"
              class="menu-item"
              aria-current={entry.id === dashboardId()}
              onClick={() => {
                props.onPick?.();
                showDashboard(entry.id);
              }}
            >
              <span class="truncate">{entry.title}</span>
            </button>
            <IconButton
              small
              icon="trash"
              label={`Remove ${entry.title}`}
              onClick={() => void removal.run(entry)}
            />
          </div>
        )}
      </For>
      <Show when={removal.error()}>
        {(error) => <Notice tone="error">{error().message}</Notice>}
      </Show>
    </div>
  );
}

/** When no dashboard is kept, or a link names one that is not. */
function Start(props: { entries: Entry[] }) {
  const showDemo = createAction(async () => {
    // Not the action's task: this goes from the page as soon as there is a dashboard.
    const db = await prepareDemo({});
    const id = await engine.addDemoDashboard();
    batch(() => {
      switchDatabase(db);
      showDashboard(id);
    });
  });
  return (
    <section class="card empty dashboard-start">
      <Icon name="upload" />
      <h1>Dashboards from Grafana open here</h1>
      <Show when={dashboardId()}>
        <Notice tone="warning">
          The link is to the dashboard “{dashboardId()}”, which this browser does not have.
        </Notice>
      </Show>
      <p>
        Drop its JSON anywhere on this page, before or after the data. An export of any version will
        do, and so will a ConfigMap. It is kept in this browser.
      </p>
      <div class="row">
        <Button variant="primary" onClick={() => pick('files')}>
          Choose files
        </Button>
        <Button icon="play" disabled={showDemo.loading()} onClick={() => void showDemo.run()}>
          {showDemo.loading() ? 'Building the demo…' : 'See the demo’s dashboard'}
        </Button>
      </div>
      <Show when={showDemo.error()}>
        {(error) => <Notice tone="error">{error().message}</Notice>}
      </Show>
      <List entries={props.entries} />
    </section>
  );
}

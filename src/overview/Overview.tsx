import { createEffect, createMemo, createSignal, Match, on, Show, Switch, untrack } from 'solid-js';
import { overlaps } from '../../workers/model/time';
import { selectorOf } from '../../workers/rank/public';
import { LabelFilter } from '../metrics/LabelFilter';
import { changesWindow } from '../query/page/changes';
import { updateExplorer } from '../query/page/current';
import { demo } from '../query/page/demo';
import { arrival } from '../query/page/open';
import { RefreshMenu } from '../query/page/RefreshMenu';
import { TimeControls } from '../query/time/TimeControls';
import { fitWindow, rangeOf } from '../query/time/window';
import { currentRef, databasesKnown } from '../sources/current';
import { Button } from '../ui/Button';
import { SearchField } from '../ui/fields';
import { pick } from '../ui/FilePicker';
import { goToScreen } from '../ui/navigation';
import { Notice } from '../ui/Notice';
import { createSteady } from '../ui/steady';
import { setUrlParams, urlParam } from '../ui/url';
import { Changes } from './Changes';
import { ChangeStrip } from './ChangeStrip';
import { MetricGrid } from './MetricGrid';
import { PullOffer } from './PullOffer';
import { labelFilter, setLabelFilter, setWindow, storedSpan, timing } from './scene';
import './overview.css';

/** Every metric at a glance, and what changed among them. */
export default function Overview() {
  const [warnings, setWarnings] = createSignal<string[]>([]);
  const window = createSteady(changesWindow);
  const search = createMemo(() => urlParam('search') ?? '');
  const setSearch = (text: string) => setUrlParams({ search: text || undefined }, 'replace');
  const server = () => {
    const ref = currentRef();
    return ref.kind === 'remote' ? ref.server : undefined;
  };

  function showOtherSource() {
    const span = storedSpan();
    if (span && !overlaps(span, rangeOf(timing().window)))
      setWindow(fitWindow(span.bulk), 'replace');
  }
  // A link opens at its own time, whatever is there. Data that has just arrived is brought into view.
  createEffect(on(currentRef, showOtherSource, { defer: !untrack(arrival) }));

  return (
    <div class="screen overview">
      <h1 class="visually-hidden">Overview</h1>
      <Switch>
        <Match when={server() ?? storedSpan()}>
          <div class="overview-toolbar">
            <SearchField
              label="Search metrics"
              placeholder="Search names and help text"
              value={search()}
              onInput={setSearch}
            />
            <LabelFilter
              onlyEquals
              filters={Object.entries(labelFilter()).map(([name, value]) => [name, '=', value])}
              onChange={(filters) =>
                setLabelFilter(Object.fromEntries(filters.map(([name, , value]) => [name, value])))
              }
              source={currentRef()}
              range={rangeOf(timing().window)}
              match={selectorOf(labelFilter())}
            />
            <div class="overview-time">
              <TimeControls
                timing={timing()}
                onChange={(chosen) => updateExplorer({ timing: chosen })}
              />
              <Show when={server()}>
                <RefreshMenu />
              </Show>
            </div>
          </div>
          <Show when={warnings().length > 0}>
            <Notice
              tone="warning"
              title="The pull may be incomplete"
              onDismiss={() => setWarnings([])}
            >
              {warnings().join(' ')}
            </Notice>
          </Show>
          <Show when={currentRef()} keyed>
            <Show
              when={server()}
              fallback={
                <>
                  <ChangeStrip window={window()} />
                  <Show when={window()}>{(chosen) => <Changes window={chosen()} />}</Show>
                </>
              }
            >
              {(remote) => (
                <PullOffer server={remote()} window={window()} onWarnings={setWarnings} />
              )}
            </Show>
            <MetricGrid search={search()} shade={window()} onClearSearch={() => setSearch('')} />
          </Show>
        </Match>
        <Match when={databasesKnown()}>
          <NoData />
        </Match>
      </Switch>
    </div>
  );
}

function NoData() {
  async function showDemo() {
    if (await demo.run()) goToScreen('overview');
  }
  return (
    <div class="empty" role="status">
      <h2>Every metric at a glance</h2>
      <p>
        {demo.error()?.message ?? 'There is no data here yet. Drop a dump anywhere on the page.'}
      </p>
      <div class="row">
        <Button variant="primary" onClick={() => pick('files')}>
          Choose files
        </Button>
        <Button icon="play" disabled={demo.loading()} onClick={() => void showDemo()}>
          Load the demo
        </Button>
      </div>
    </div>
  );
}

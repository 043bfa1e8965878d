import { createMemo, createSignal, Show } from 'solid-js';
import { loadMetrics, MOST_METRICS, type Metric } from '../../workers/model/metric-kind';
import type { SourceRef } from '../../workers/model/source';
import { sourceFor, versionOf } from '../sources/current';
import { Failure } from '../sources/servers/Failure';
import { createAsync } from '../ui/async';
import { Button } from '../ui/Button';
import { SearchField } from '../ui/fields';
import { formatCount, plural } from '../ui/format';
import { ProgressBar } from '../ui/ProgressBar';
import { VirtualList } from '../ui/VirtualList';
import { MetricLabels } from './MetricLabels';
import { searchMetrics, starterQuery } from './metrics';
import './metrics.css';

const ROW_HEIGHT = 46;
/** Half a row shows that there are more. */
const LIST_HEIGHT = 10.5 * ROW_HEIGHT;
/** Of a low window, so that the dialog need not scroll as well. */
const LIST_SHARE = 0.6;

/** The current source's metrics. Picking one, or one of its label values, gives a query to start from. */
export function MetricBrowser(props: { source: SourceRef; onPick: (query: string) => void }) {
  const [search, setSearch] = createSignal('');
  const [opened, setOpened] = createSignal<Metric>();
  const metrics = createAsync(
    () => props.source,
    (ref, task) => loadMetrics(sourceFor(ref), {}, task),
    versionOf,
  );
  const all = () => metrics.value() ?? [];
  const found = createMemo(() => searchMetrics(all(), search()));
  const tally = () => {
    const total = `${all().length >= MOST_METRICS ? 'the first ' : ''}${plural(all().length, 'metric')}`;
    return found() === all() ? total : `${formatCount(found().length)} of ${total}`;
  };
  let searchField: HTMLInputElement | undefined;

  function closeLabels() {
    setOpened(undefined);
    searchField?.focus();
  }

  function pickFirst(event: KeyboardEvent) {
    if (event.key !== 'Enter' || found().length === 0) return;
    event.preventDefault();
    props.onPick(starterQuery(found()[0]));
  }

  return (
    <div>
      <Show when={opened()} keyed>
        {(metric) => (
          <MetricLabels
            source={props.source}
            metric={metric}
            onBack={closeLabels}
            onPick={props.onPick}
          />
        )}
      </Show>
      <div class="stack" hidden={opened() !== undefined}>
        <SearchField
          ref={searchField}
          label="Search metrics"
          placeholder="Search names, types and help"
          hint={metrics.value() && tally()}
          autofocus
          value={search()}
          onInput={setSearch}
          onKeyDown={pickFirst}
        />
        <Show when={metrics.loading() && !metrics.value()}>
          <ProgressBar label="Loading metrics" thin />
        </Show>
        <Show when={metrics.error()}>
          {(error) => (
            <Failure error={error()} actions={[{ label: 'Try again', run: metrics.reload }]} />
          )}
        </Show>
        <Show when={metrics.value() && found()} keyed>
          {(list) => (
            <Show
              when={list.length > 0}
              fallback={
                <p class="empty">
                  {all().length > 0
                    ? 'No metric has all those words.'
                    : 'This source has no metrics yet.'}
                </p>
              }
            >
              <VirtualList
                label="Metrics"
                count={list.length}
                rowHeight={ROW_HEIGHT}
                maxHeight={Math.min(LIST_HEIGHT, innerHeight * LIST_SHARE)}
              >
                {(index) => (
                  <MetricRow metric={list[index]} onPick={props.onPick} onOpen={setOpened} />
                )}
              </VirtualList>
            </Show>
          )}
        </Show>
      </div>
    </div>
  );
}

function MetricRow(props: {
  metric: Metric;
  onPick: (query: string) => void;
  onOpen: (metric: Metric) => void;
}) {
  return (
    <div class="metric-row">
      <button
        type="button"
        class="metric-pick"
        title={starterQuery(props.metric)}
        onClick={() => props.onPick(starterQuery(props.metric))}
      >
        <code class="truncate">{props.metric.name}</code>
        <span class="muted small truncate">
          {[props.metric.type, props.metric.help].filter(Boolean).join(' · ')}
        </span>
      </button>
      <Button
        small
        variant="quiet"
        aria-label={`Labels of ${props.metric.name}`}
        onClick={() => props.onOpen(props.metric)}
      >
        Labels
      </Button>
    </div>
  );
}

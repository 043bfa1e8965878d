import { For, onMount, Show } from 'solid-js';
import type { Metric } from '../../workers/model/metric-kind';
import type { SourceRef } from '../../workers/model/source';
import { sourceFor } from '../sources/current';
import { Failure } from '../sources/servers/Failure';
import { createAsync } from '../ui/async';
import { Button, IconButton } from '../ui/Button';
import { plural } from '../ui/format';
import { ProgressBar } from '../ui/ProgressBar';
import { loadLabels, MOST_VALUES, starterQuery } from './metrics';

interface MetricLabelsProps {
  source: SourceRef;
  metric: Metric;
  onBack: () => void;
  onPick: (query: string) => void;
}

export function MetricLabels(props: MetricLabelsProps) {
  const listing = createAsync(
    () => ({ source: sourceFor(props.source), name: props.metric.name }),
    ({ source, name }, task) => loadLabels(source, name, task),
  );
  const tally = (count: number) =>
    count > MOST_VALUES ? `the first ${MOST_VALUES} values` : plural(count, 'value');

  return (
    <div class="stack">
      <div class="metric-name">
        <IconButton
          ref={(button) => onMount(() => button.focus())}
          icon="chevronLeft"
          label="Back to all metrics"
          onClick={() => props.onBack()}
        />
        <code>{props.metric.name}</code>
        <Show when={props.metric.type}>
          <span class="badge neutral">{props.metric.type}</span>
        </Show>
      </div>
      <Show when={props.metric.help}>
        <p class="muted">{props.metric.help}</p>
      </Show>
      <div class="row">
        <Button icon="play" onClick={() => props.onPick(starterQuery(props.metric))}>
          <code class="truncate">{starterQuery(props.metric)}</code>
        </Button>
      </div>
      <Show when={listing.loading()}>
        <ProgressBar label="Loading labels" thin />
      </Show>
      <Show when={listing.error()}>
        {(error) => (
          <Failure error={error()} actions={[{ label: 'Try again', run: listing.reload }]} />
        )}
      </Show>
      <For
        each={listing.value()?.labels}
        fallback={listing.value() && <p class="muted">This metric has no labels.</p>}
      >
        {({ label, values }) => (
          <div class="metric-label" role="group" aria-label={label}>
            <p>
              <code>{label}</code> <span class="muted small">{tally(values.length)}</span>
            </p>
            <div class="row">
              <For each={values.slice(0, MOST_VALUES)}>
                {(value) => (
                  <Button
                    small
                    onClick={() => props.onPick(starterQuery(props.metric, { [label]: value }))}
                  >
                    <span class="truncate">{value}</span>
                  </Button>
                )}
              </For>
            </div>
          </div>
        )}
      </For>
      <Show when={listing.value()?.unlisted.join(', ')}>
        {(names) => <p class="muted">Further labels: {names()}</p>}
      </Show>
    </div>
  );
}

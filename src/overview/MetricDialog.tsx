import { createSignal, For, Show } from 'solid-js';
import type { TimeRange } from '../../workers/model/time';
import type { Reading } from '../../workers/rank/public';
import { Graph } from '../graph/Graph';
import { loadLabels, MOST_VALUES } from '../metrics/metrics';
import { openInExplorer } from '../query/page/open';
import { stepOf } from '../query/time/step';
import { rangeOf, windowOf } from '../query/time/window';
import { sourceFor } from '../sources/current';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Checkbox } from '../ui/fields';
import { Notice } from '../ui/Notice';
import { createSteady } from '../ui/steady';
import { queriesOf, type Drawable } from './charts';
import { loadDrawing } from './drawing';
import { createInScene, labelFilter, setWindow, timing } from './scene';

interface MetricDialogProps {
  metric: Drawable;
  shade?: TimeRange;
  onClose: () => void;
}

/** One metric at full size, to split by a label or take to Explore. */
export function MetricDialog(props: MetricDialogProps) {
  const [split, setSplit] = createSignal<string>();
  const [chosen, setChosen] = createSignal<Reading>();
  const reading = () => chosen() ?? props.metric.reading;
  const asked = createSteady(() => {
    const metric = { ...props.metric, reading: reading() };
    const queries = queriesOf(metric, { labels: labelFilter(), step: stepOf(timing()) }, split());
    return { ...metric, queries };
  });
  const texts = () => asked().queries.map(({ query }) => query);
  const drawing = createInScene(asked, loadDrawing);
  const splits = createInScene(
    () => props.metric,
    async ({ name, reading }, { ref }, task) => {
      const { labels } = await loadLabels(sourceFor(ref), name, task);
      return labels.filter(
        ({ label, values }) => values.length > 1 && !(label === 'le' && reading === 'buckets'),
      );
    },
  );
  function explore() {
    const { window } = timing();
    // A range that ends now keeps doing so.
    openInExplorer({
      queries: texts(),
      range: window.end === undefined ? undefined : rangeOf(window),
    });
  }

  return (
    <Dialog
      title={props.metric.name}
      wide
      onClose={props.onClose}
      footer={
        <Button variant="primary" onClick={explore}>
          Open in Explore
        </Button>
      }
    >
      <Show when={props.metric.help}>
        <p class="muted">{props.metric.help}</p>
      </Show>
      <div class="row metric-splits" role="group" aria-label="Split by">
        <span class="muted small">
          {splits.value()?.length === 0
            ? 'No label tells its series apart.'
            : (splits.error()?.message ?? 'Split by')}
        </span>
        <For each={splits.value()}>
          {({ label, values }) => (
            <Button
              small
              aria-pressed={split() === label}
              onClick={() => setSplit(split() === label ? undefined : label)}
            >
              {label}
              <span class="muted">
                {values.length > MOST_VALUES ? `${MOST_VALUES}+` : values.length}
              </span>
            </Button>
          )}
        </For>
        <Show when={reading() === 'rate' || reading() === 'value'}>
          <span class="grow" />
          <Checkbox
            label="As a rate"
            checked={reading() === 'rate'}
            onChange={(isRate) => setChosen(isRate ? 'rate' : 'value')}
          />
        </Show>
      </div>
      <div class="metric-graph" aria-busy={drawing.loading()}>
        <Show when={drawing.error()}>
          {(error) => <Notice tone="error">{error().message}</Notice>}
        </Show>
        <Show when={drawing.value()}>
          {(ready) => (
            <Graph
              results={ready().results}
              range={ready()}
              step={ready().step}
              shade={props.shade}
              onZoom={(range) => setWindow(windowOf(range))}
            />
          )}
        </Show>
      </div>
      <pre class="muted">{texts().join('\n')}</pre>
    </Dialog>
  );
}

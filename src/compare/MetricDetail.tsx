import { createEffect, createSignal, Match, on, Show, Switch } from 'solid-js';
import {
  describeCounts,
  describePoint,
  type AllReport,
  type Both,
  type MetricDifference,
} from '../../workers/compare/public';
import { formatLabels } from '../../workers/model/labels';
import type { SourceRef } from '../../workers/model/source';
import type { TimeRange } from '../../workers/model/time';
import { engine } from '../sources/engine';
import { Failure } from '../sources/servers/Failure';
import { createAsync } from '../ui/async';
import { Button } from '../ui/Button';
import { Select } from '../ui/fields';
import { formatCount } from '../ui/format';
import { ProgressBar } from '../ui/ProgressBar';
import { Answers } from './Findings';
import { wordingOf } from './wording';

/** How many samples are shown around the first difference. */
const [BEFORE, AFTER] = [30, 90];
const USUAL_INTERVAL = 15_000;

interface MetricDetailProps {
  metric: MetricDifference;
  report: AllReport;
  sides: Both<SourceRef>;
}

/** One series of a metric that differs: its stored samples around the first difference. */
export function MetricDetail(props: MetricDetailProps) {
  const [chosen, setChosen] = createSignal(0);
  const [zoomed, setZoomed] = createSignal<TimeRange>();
  const series = () => props.metric.examples[chosen()];
  const interval = () => series().interval || USUAL_INTERVAL;
  const around = () => ({
    start: Math.max(props.report.start, series().first.time - BEFORE * interval()),
    end: Math.min(props.report.end, series().first.time + AFTER * interval()),
  });
  const samples = createAsync(
    () => {
      const { absolute, relative, ignore } = props.report;
      const request = { labels: series().labels, ...(zoomed() ?? around()) };
      return { sides: props.sides, request: { ...request, absolute, relative, ignore } };
    },
    ({ sides, request }, task) => engine.compareSamples(sides, request, task),
  );

  let section: HTMLDivElement | undefined;
  createEffect(on(samples.value, () => section?.scrollIntoView({ block: 'nearest' })));
  const label = () => {
    const { examples, series } = props.metric;
    return series > examples.length
      ? `Series (the first ${examples.length} of ${formatCount(series)} to differ)`
      : 'Series that differs';
  };

  return (
    <div class="stack" ref={section}>
      <section class="section" aria-label="First difference">
        <Select
          label={label()}
          value={String(chosen())}
          options={props.metric.examples.map(({ labels }, i) => ({
            value: String(i),
            label: formatLabels(labels),
          }))}
          onChange={(value) => {
            setZoomed(undefined);
            setChosen(Number(value));
          }}
        />
        <div class="row">
          <p class="grow compare-detail" role="status">
            It has {describeCounts(series(), props.report.names)}. First{' '}
            {describePoint(series().first, wordingOf(props.report), 'no sample')}.
          </p>
          <Show when={zoomed()}>
            <Button small onClick={() => setZoomed(undefined)}>
              Back to the first difference
            </Button>
          </Show>
        </div>
      </section>
      <Switch fallback={<ProgressBar label="Reading the samples" thin />}>
        <Match when={samples.error()}>
          {(error) => (
            <Failure error={error()} actions={[{ label: 'Try again', run: samples.reload }]} />
          )}
        </Match>
        <Match when={samples.value()} keyed>
          {(comparison) => (
            <Answers
              comparison={{ ...comparison, step: interval() }}
              wording={wordingOf(props.report)}
              shade={{
                start: series().first.time - interval() / 2,
                end: series().first.time + interval() / 2,
              }}
              onZoom={({ start, end }) =>
                setZoomed({ start: Math.floor(start), end: Math.ceil(end) })
              }
            />
          )}
        </Match>
      </Switch>
    </div>
  );
}

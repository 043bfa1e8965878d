import { createEffect, createMemo, createSignal, Match, Show, Switch, untrack } from 'solid-js';
import { METRIC_NAME, labelValue } from '../../workers/model/labels';
import type { Result } from '../../workers/model/result';
import type { TimeRange } from '../../workers/model/time';
import { createAsync } from '../ui/async';
import { Button } from '../ui/Button';
import { formatCount, plural } from '../ui/format';
import { byLabels } from '../ui/natural-order';
import { ColorMemory, type Color } from './colors';
import { Gauges } from './Gauges';
import { gridOf } from './grid';
import { guessBucketUnit, guessUnit } from './guess-unit';
import { toHeatmap } from './heatmap';
import { HeatmapChart } from './HeatmapChart';
import { Legend } from './Legend';
import { LineChart } from './LineChart';
import { toLines, type Line } from './lines';
import { isolate, sameSelection, selected, toggle } from './selection';
import { commonLabels, seriesName } from './series-names';
import { DEFAULT_VIEW, hasOneAxis, modeFor, SERIES_LIMITS, type GraphView } from './view';
import './graph.css';

/** What an exported image is made from. */
export interface Picture {
  chart: HTMLElement;
  legend: { name: string; color: Color }[];
}

/** A range query's answer, and how its series are named. */
export interface Plotted {
  result: Result;
  /** Gives the unit, and names a series that has no labels. */
  query?: string;
  /** A template such as `{{job}}`; by default the view's. */
  legend?: string;
  /** Drawn dashed, against an axis of its own on the right. Only lines can show it. */
  onRight?: boolean;
}

interface GraphProps {
  /** Drawn together, in this order. All were asked for with this range and step. */
  results: readonly Plotted[];
  range: TimeRange;
  /** A window to set apart. */
  shade?: TimeRange;
  step: number;
  view?: Partial<GraphView>;
  /** Keeps the series' colours for longer than the graph lasts. */
  colors?: ColorMemory;
  /** When given, the owner keeps what the legend changes; otherwise the graph does. */
  onView?: (change: Partial<GraphView>) => void;
  onZoom?: (range: TimeRange) => void;
  /** Receives a way to get the picture as it then is. */
  pictureRef?: (picture: () => Picture | undefined) => void;
}

/** A chart and its legend. It is as tall as the CSS variable `--graph-height`. */
export function Graph(props: GraphProps) {
  const ownColors = new ColorMemory();
  const [ownView, setOwnView] = createSignal<Partial<GraphView>>({});
  const [spotlight, setSpotlight] = createSignal<string>();
  const view = createMemo(() => ({ ...DEFAULT_VIEW, ...props.view, ...ownView() }));
  const change = (part: Partial<GraphView>) =>
    props.onView ? props.onView(part) : setOwnView({ ...ownView(), ...part });

  const lacksRight = createMemo(() => hasOneAxis(view().mode));
  const series = createMemo(() =>
    props.results.flatMap(({ result, onRight }, index) =>
      onRight && lacksRight() ? [] : result.series.map((one) => ({ ...one, result: index })),
    ),
  );
  const floats = createMemo(() => series().filter(({ times }) => times.length > 0));
  const grid = createMemo(() => gridOf(series(), props.range, props.step));
  const limit = createMemo(() => view().limit);
  const rightUnit = createMemo(() =>
    guessUnit(props.results.find(({ onRight }) => onRight)?.query ?? ''),
  );
  const lines = createMemo(() =>
    toLines(
      byLabels(floats().slice(0, limit())).sort((a, b) => a.result - b.result),
      props.colors ?? ownColors,
    ).map((line): Line =>
      props.results.at(line.result ?? 0)?.onRight
        ? { ...line, axis: 1, unit: rightUnit(), dashed: true }
        : line,
    ),
  );
  const selection = createMemo(() => view().selection, undefined, { equals: sameSelection });
  const drawn = createMemo(() => selected(lines(), selection()));
  const common = createMemo(() => commonLabels(lines()));
  const mode = createMemo(() => modeFor(series(), view().mode));
  const heatmap = createAsync(
    () => (mode() === 'heatmap' ? { of: series(), on: grid() } : undefined),
    async ({ of, on }, { signal }) => ({ cells: await toHeatmap(of, on, signal), grid: on }),
  ).value;
  const unit = createMemo(() => {
    const query =
      props.results.at(0)?.query ?? labelValue(series().at(0)?.labels ?? {}, METRIC_NAME);
    return view().unit ?? (mode() === 'heatmap' ? guessBucketUnit : guessUnit)(query);
  });
  const histograms = createMemo(() => series().filter((one) => one.histograms?.length).length);

  function nameOf(line: Line): string {
    const { query, legend = view().legend } = props.results.at(line.result ?? 0) ?? {};
    const name = seriesName(line.labels, common(), legend);
    return (name === '{}' ? (query ?? name) : name) + (line.axis ? ' (right axis)' : '');
  }

  let element: HTMLDivElement | undefined;
  createEffect(() => {
    const named = mode() === 'lines' || mode() === 'stacked' ? drawn() : [];
    props.pictureRef?.(() =>
      untrack(() => {
        const chart = element?.querySelector<HTMLElement>('.chart');
        const legend = named.map((line) => ({ name: nameOf(line), color: line.color }));
        return chart ? { chart, legend } : undefined;
      }),
    );
  });

  return (
    <div class="graph" ref={element}>
      <Switch>
        <Match when={mode() === 'heatmap' && heatmap()?.cells}>
          {(cells) => (
            <HeatmapChart
              heatmap={cells()}
              range={props.range}
              shade={props.shade}
              grid={heatmap()?.grid ?? grid()}
              unit={unit()}
              onZoom={props.onZoom}
            />
          )}
        </Match>
        <Match when={mode() === 'heatmap'}>
          <div class="empty grow" hidden={!heatmap()}>
            <p>
              There are no buckets to draw. A heatmap needs native histograms, or series with an{' '}
              <code>le</code> label, as from <code>sum by (le) (rate(…_bucket[5m]))</code>.
            </p>
            <Show when={floats().length > 0}>
              <Button onClick={() => change({ mode: 'lines' })}>Draw lines</Button>
            </Show>
          </div>
        </Match>
        <Match when={mode() === 'gauge'}>
          <Gauges lines={drawn()} unit={unit()} nameOf={nameOf} />
        </Match>
        <Match when={true}>
          <LineChart
            lines={drawn()}
            range={props.range}
            shade={props.shade}
            grid={grid()}
            unit={unit()}
            axes={[{}, { side: 'right', unit: rightUnit() }]}
            stacked={mode() === 'stacked'}
            log={view().log}
            fromZero={view().fromZero}
            spotlight={spotlight()}
            nameOf={nameOf}
            onZoom={props.onZoom}
          />
        </Match>
      </Switch>
      <Show when={mode() !== 'heatmap'}>
        <Show when={floats().length > limit()}>
          <LimitNote
            limit={limit()}
            total={floats().length}
            onLimit={(next) => change({ limit: next })}
          />
        </Show>
        <Show when={histograms() > 0}>
          <p class="graph-note">
            {plural(histograms(), 'series has', 'series have')} histogram samples, which only a
            heatmap shows.
            <Button small onClick={() => change({ mode: 'heatmap' })}>
              Draw a heatmap
            </Button>
          </p>
        </Show>
        <Legend
          lines={lines()}
          drawn={drawn()}
          common={common()}
          unit={unit()}
          nameOf={nameOf}
          onPick={(id, alone) =>
            change({ selection: (alone ? isolate : toggle)(view().selection, id) })
          }
          onPoint={setSpotlight}
        />
      </Show>
    </div>
  );
}

function LimitNote(props: { limit: number; total: number; onLimit: (limit: number) => void }) {
  return (
    <p class="graph-note">
      Drawing the first {formatCount(props.limit)} of {formatCount(props.total)} series.
      <Show
        when={SERIES_LIMITS.find((limit) => limit > props.limit)}
        fallback=" Aggregate or filter to see the rest, or open the table."
      >
        {(next) => (
          <Button small onClick={() => props.onLimit(next())}>
            {next() >= props.total ? 'Draw all' : `Draw ${formatCount(next())}`}
          </Button>
        )}
      </Show>
    </p>
  );
}

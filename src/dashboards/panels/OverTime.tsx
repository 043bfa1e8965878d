import { createMemo, createSignal, For, Show } from 'solid-js';
import {
  scalesOf,
  type HeatmapDisplay,
  type PanelOutcome,
  type StatesDisplay,
} from '../../../workers/dashboard/public';
import type { TimeRange } from '../../../workers/model/time';
import { gridOf } from '../../graph/grid';
import { toHeatmap } from '../../graph/heatmap';
import { HeatmapChart } from '../../graph/HeatmapChart';
import { canvasColor, seriesColors, type Painting, type Surface } from '../../graph/paint';
import { Plot, type Cursor } from '../../graph/Plot';
import { Swatch } from '../../graph/Swatch';
import { createAsync } from '../../ui/async';
import { formatTime, plural } from '../../ui/format';
import { createSize } from '../../ui/size';
import { isClear, themed } from './colors';
import { zoom } from './TimeSeries';

/** Native histograms come as they are, and are bucketed as in Explore. */
export function HeatmapPanel(props: { display?: HeatmapDisplay; outcome: PanelOutcome }) {
  const native = createAsync(
    () => props.outcome.histograms,
    async ({ series, step }, { signal }) => {
      const grid = gridOf(series, props.outcome.range, step);
      const heatmap = await toHeatmap(series, grid, signal);
      return heatmap && { heatmap, grid };
    },
  );
  const shown = () => {
    const heatmap = props.display;
    return heatmap
      ? { heatmap, grid: { ...heatmap, count: heatmap.rows[0].length } }
      : native.value();
  };
  return (
    <Show when={shown()}>
      {(cells) => (
        <div class="graph-panel">
          <HeatmapChart
            compact
            heatmap={cells().heatmap}
            grid={cells().grid}
            range={props.outcome.range}
            unit={scalesOf(props.outcome.histograms?.unit ?? '')}
            onZoom={zoom}
          />
        </div>
      )}
    </Show>
  );
}

const LONGEST_NAME = 28;
const NAME_HEIGHT = 13;
const MOST_STATES = 12;

/** A band for each series, coloured by its value. */
export function StatesPanel(props: { display: StatesDisplay; range: TimeRange }) {
  const [size, measure] = createSize();
  const [cursor, setCursor] = createSignal<Cursor>();
  const count = () => props.display.rows.length;
  const ticks = createMemo(() =>
    props.display.rows
      .map(({ name }, row) => ({
        position: 1 - (row + 0.5) / count(),
        label: name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name,
      }))
      .filter(
        (_, row) =>
          row % Math.ceil((count() * NAME_HEIGHT) / Math.max(1, size().height - 30)) === 0,
      ),
  );
  const paint = createMemo(() => {
    const { rows } = props.display;
    // Read for its own sake: the painting follows the theme.
    seriesColors();
    return function* ({ context, x, y }: Surface): Painting {
      for (const [row, { spans }] of rows.entries()) {
        const [top, bottom] = [0.12, 0.88].map((part) =>
          Math.round(y(1 - (row + part) / rows.length)),
        );
        for (const { start, end, color } of spans.filter((span) => !isClear(span.color))) {
          context.fillStyle = canvasColor(themed(color));
          context.globalAlpha = 0.8;
          context.fillRect(
            Math.round(x(start)),
            top,
            Math.max(1, Math.round(x(end)) - Math.round(x(start))),
            bottom - top,
          );
          context.globalAlpha = 1;
        }
        yield 10 * spans.length;
      }
    };
  });
  const pointed = () => {
    const at = cursor();
    const row =
      at && props.display.rows.at(Math.min(count() - 1, Math.floor((1 - at.position) * count())));
    const span = at && row?.spans.find(({ start, end }) => start <= at.time && at.time < end);
    return row && span && { name: row.name, ...span };
  };
  const states = createMemo(() => {
    const byText = new Map(
      props.display.rows.flatMap(({ spans }) => spans.map(({ text, color }) => [text, color])),
    );
    return byText.size > MOST_STATES ? [] : [...byText];
  });

  return (
    <div class="graph-panel">
      <div ref={measure} class="chart">
        <Plot
          compact
          label={`States of ${plural(count(), 'series', 'series')}`}
          range={props.range}
          grid={gridOf([], props.range, props.display.step)}
          ticks={ticks()}
          paint={paint()}
          highlight={() => undefined}
          onCursor={setCursor}
          nextPosition={(at, direction) =>
            Math.max(0, Math.min(1, at.position + direction / count()))
          }
          onZoom={zoom}
          tooltip={
            <Show when={pointed()}>
              {(span) => (
                <>
                  <div class="muted">from {formatTime(span().start)}</div>
                  <div class="tooltip-series nearest">
                    <Swatch color={themed(span().color)} />
                    <span class="truncate grow">{span().name}</span>
                    {span().text}
                  </div>
                </>
              )}
            </Show>
          }
        />
      </div>
      <div class="panel-legend list">
        <For each={states()}>
          {([text, color]) => (
            <div>
              <Swatch color={themed(color)} />
              {text}
            </div>
          )}
        </For>
      </div>
    </div>
  );
}

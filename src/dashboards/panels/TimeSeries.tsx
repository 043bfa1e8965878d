import { createMemo, createSignal, For, Index, Show } from 'solid-js';
import {
  scalesOf,
  spellNumber,
  type GraphDisplay,
  type GraphSeries,
} from '../../../workers/dashboard/public';
import { summarize } from '../../../workers/model/summary';
import type { TimeRange } from '../../../workers/model/time';
import { columnAt, gridOf, type Grid } from '../../graph/grid';
import { LineChart } from '../../graph/LineChart';
import { nearestIndex, stack, type Line, type LinePoint } from '../../graph/lines';
import { canvasColor, type Surface } from '../../graph/paint';
import { isolate, selected, toggle, type Selection } from '../../graph/selection';
import { Swatch } from '../../graph/Swatch';
import { formatInUnit } from '../../graph/units';
import { windowOf } from '../../query/time/window';
import { formatTime } from '../../ui/format';
import { SortHeader, type Sort } from '../../ui/SortHeader';
import { setWindow } from '../session';
import { isClear, themed } from './colors';
import './graphs.css';

type SeriesLine = Line & { series: GraphSeries };

export const zoom = (range: TimeRange) => setWindow(windowOf(range));

/** The fills of lines that are not stacked would hide each other, so they fade out between these counts. */
const FILLS = { few: 3, many: 12 };

function toLines({ series: all, clock }: GraphDisplay): SeriesLine[] {
  const seen = new Map<string, number>();
  const faintness = Math.max(0, Math.min(1, (FILLS.many - all.length) / (FILLS.many - FILLS.few)));
  return all.map((series) => {
    const { name, labels, times, values, axis, dashed, format, fill, width } = series;
    const count = seen.set(name, (seen.get(name) ?? 0) + 1).get(name);
    return {
      ...{ series, labels, times, values, axis, dashed, ...summarize(values) },
      id: `${count} ${name}`,
      color: themed(series.color),
      unit: {
        ...scalesOf(format.unit),
        spell: (value) => spellNumber(value, format, clock).join(''),
      },
      look: {
        ...series,
        width: width > 1 ? 1 + (width - 1) / 3 : Math.max(width, 0.6),
        fill:
          series.stack || series.draw === 'bars'
            ? Math.min(fill, 0.5)
            : Math.min(fill, 0.3) * 0.7 * faintness,
      },
      tops: series.isNegated ? values.map((value) => -value) : values,
    };
  });
}

/** Stacks each group on each axis by itself. */
function withStacks(lines: readonly SeriesLine[], grid: Grid): Line[] {
  const piles = new Map<string, SeriesLine[]>();
  for (const line of lines.filter(({ series }) => series.stack)) {
    const key = JSON.stringify([line.axis, line.series.stack]);
    if (!piles.get(key)?.push(line)) piles.set(key, [line]);
  }
  const stacked = [...piles.values()].flatMap((pile) =>
    stack(pile[0].series.stack?.isPercent ? asShares(pile, grid) : pile, grid),
  );
  // From the top down, so that a band of no height does not colour the edge of the one under it.
  return [...stacked.reverse(), ...lines.filter(({ series }) => !series.stack)];
}

function asShares(lines: readonly Line[], grid: Grid): Line[] {
  const totals = new Float64Array(grid.count);
  for (const { times, tops } of lines)
    tops.forEach((top, i) => (totals[columnAt(grid, times[i])] += Math.abs(top) || 0));
  return lines.map((line) => ({
    ...line,
    tops: line.tops.map((top, i) => top / (totals[columnAt(grid, line.times[i])] || 1)),
  }));
}

function paintThresholds({ thresholds }: GraphDisplay, range: TimeRange) {
  return ({ context, x, y, pixelRatio }: Surface, position: (value: number) => number) => {
    const [left, width] = [x(range.start), x(range.end) - x(range.start)];
    const within = (value: number) => Math.max(0, Math.min(1, position(value))) || 0;
    thresholds.steps.forEach(({ value, color }, i, steps) => {
      const [from, to] = [within(value), within(steps.at(i + 1)?.value ?? Infinity)];
      context.fillStyle = canvasColor(themed(color));
      context.globalAlpha = 0.08;
      if (thresholds.areas && !isClear(color))
        context.fillRect(left, y(to), width, y(from) - y(to));
      context.globalAlpha = 0.8;
      if (thresholds.lines && i > 0 && from === position(value)) {
        if (isClear(color)) context.fillStyle = canvasColor(themed(steps[i - 1].color));
        for (let at = 0; at < width; at += 8 * pixelRatio)
          context.fillRect(left + at, Math.round(y(from)), 5 * pixelRatio, pixelRatio);
      }
      context.globalAlpha = 1;
    });
  };
}

export function GraphPanel(props: { graph: GraphDisplay; range: TimeRange }) {
  const [picked, setPicked] = createSignal<Selection>();
  const [spotlight, setSpotlight] = createSignal<string>();
  const lines = createMemo(() => toLines(props.graph));
  const selection = () =>
    picked() ?? {
      only: false,
      ids: lines().flatMap(({ id, series }) => (series.isDrawn ? [] : id)),
    };
  const drawn = createMemo(() => selected(lines(), selection()));
  const grid = createMemo(() => {
    const finest = props.graph.series.reduce((a, b) => (b.step < a.step ? b : a));
    return gridOf(
      [finest],
      { ...props.range, start: props.range.start - finest.step },
      finest.step,
    );
  });
  const stacked = createMemo(() => withStacks(drawn(), grid()));
  const axes = createMemo(() =>
    props.graph.axes.map((axis, index) => {
      const isFromZero = drawn().some(
        ({ series }) => series.axis === index && (series.stack || series.draw === 'bars'),
      );
      return {
        ...axis,
        unit: scalesOf(axis.unit),
        reaches: [...axis.reaches, ...(isFromZero ? [0] : [])],
      };
    }),
  );
  const nameOf = ({ id }: Line) => id.slice(id.indexOf(' ') + 1);

  return (
    <div class="graph-panel" classList={{ beside: props.graph.legend?.isBeside }}>
      <LineChart
        compact
        lines={stacked()}
        range={props.range}
        grid={grid()}
        unit="number"
        axes={axes()}
        spotlight={spotlight()}
        nameOf={nameOf}
        backdrop={paintThresholds(props.graph, props.range)}
        tooltip={(point) => <AllAtOnce point={point} lines={drawn()} />}
        onZoom={zoom}
      />
      <Show when={props.graph.legend}>
        {(legend) => (
          <PanelLegend
            legend={legend()}
            lines={lines().filter(({ series }) => series.isListed)}
            drawn={new Set(drawn())}
            onPick={(id, alone) => setPicked((alone ? isolate : toggle)(selection(), id))}
            onPoint={setSpotlight}
          />
        )}
      </Show>
    </div>
  );
}

const MOST_IN_TOOLTIP = 10;

/** Every series at the nearest point's time, the largest first. */
function AllAtOnce(props: { point: LinePoint; lines: readonly SeriesLine[] }) {
  const time = () => props.point.line.times[props.point.index];
  const all = createMemo(() =>
    props.lines
      .map((line) => ({ line, index: nearestIndex(line.times, time()) }))
      .filter(({ line, index }) => Math.abs(line.times[index] - time()) < line.series.step)
      .map(({ line, index }) => ({
        line,
        value: line.values[index],
        isNearest: line.id === props.point.line.id,
      }))
      .sort((a, b) => b.value - a.value),
  );
  return (
    <>
      <div class="muted">{formatTime(time())}</div>
      <For each={all().filter(({ isNearest }, i) => isNearest || i < MOST_IN_TOOLTIP)}>
        {({ line, value, isNearest }) => (
          <div class="tooltip-series" classList={{ nearest: isNearest }}>
            <Swatch color={line.color} />
            <span class="truncate grow">{line.series.name}</span>
            {formatInUnit(value, line.unit ?? 'number')}
          </div>
        )}
      </For>
      <Show when={all().length > MOST_IN_TOOLTIP + 1}>
        <div class="muted">of {all().length} series</div>
      </Show>
    </>
  );
}

interface LegendProps {
  legend: NonNullable<GraphDisplay['legend']>;
  lines: SeriesLine[];
  drawn: ReadonlySet<SeriesLine>;
  /** `alone` is false when a modifier key asks to leave the other series as they are. */
  onPick: (id: string, alone: boolean) => void;
  onPoint: (id: string | undefined) => void;
}

function PanelLegend(props: LegendProps) {
  const [chosen, setChosen] = createSignal<{ sort?: Sort }>();
  const sort = () => {
    const saved = props.legend.sort;
    return (chosen() ?? { sort: saved && { ...saved, column: String(saved.column) } }).sort;
  };
  const rows = createMemo(() => {
    const by = sort();
    const valueOf = ({ series }: SeriesLine) => series.cells[Number(by?.column)].value || 0;
    return by
      ? props.lines.toSorted((a, b) => (by.descending ? -1 : 1) * (valueOf(a) - valueOf(b)))
      : props.lines;
  });
  const isTable = () => props.legend.isTable && props.legend.columns.length > 0;
  const role = <Role extends string>(name: Role) => (isTable() ? name : undefined);

  return (
    <div
      class={isTable() ? 'panel-legend columns' : 'panel-legend list'}
      style={{ '--columns': props.legend.columns.length }}
      role={role('table') ?? 'group'}
      aria-label="Legend"
    >
      <Show when={isTable()}>
        <div role="row" class="virtual-header">
          <div role="columnheader">Series</div>
          <Index each={props.legend.columns}>
            {(title, i) => (
              <SortHeader
                column={String(i)}
                title={title()}
                numeric
                sort={sort()}
                onSort={(sort) => setChosen({ sort })}
              />
            )}
          </Index>
        </div>
      </Show>
      <Index each={rows()}>
        {(line) => (
          <div role={role('row')}>
            <div role={role('rowheader')}>
              <button
                type="button"
                aria-pressed={props.drawn.has(line())}
                title={line().series.name}
                onClick={(event) =>
                  props.onPick(line().id, !(event.ctrlKey || event.metaKey || event.shiftKey))
                }
                onMouseEnter={() => props.onPoint(line().id)}
                onMouseLeave={() => props.onPoint(undefined)}
              >
                <Swatch color={line().color} />
                <span class="truncate">{line().series.name}</span>
              </button>
            </div>
            <Index each={line().series.cells}>
              {(cell, i) => (
                <div role={role('cell')}>
                  <Show when={!isTable()}>
                    <span class="muted">{props.legend.columns[i]} </span>
                  </Show>
                  {cell().text}
                </div>
              )}
            </Index>
          </div>
        )}
      </Index>
    </div>
  );
}

import { createMemo, createSignal, For, Show, type JSX } from 'solid-js';
import { sortedNames } from '../../workers/model/labels';
import { formatValue } from '../../workers/model/numbers';
import type { TimeRange } from '../../workers/model/time';
import { formatTime, plural } from '../ui/format';
import { createSize } from '../ui/size';
import { themeValue } from '../ui/theme';
import type { Grid } from './grid';
import { extent, nearestIndex, nearestPoint, stack, type Line, type LinePoint } from './lines';
import { paintLine, paintLines, seriesColors, type LineStyle, type Surface } from './paint';
import { Plot, type Cursor } from './Plot';
import { Swatch } from './Swatch';
import { formatInUnit, type AnyUnit } from './units';
import { axisFor, type AxisSetting } from './value-axis';

interface LineChartProps {
  lines: readonly Line[];
  range: TimeRange;
  /** A window to set apart. */
  shade?: TimeRange;
  grid: Grid;
  /** This and the next three are the first axis's. */
  unit: AnyUnit;
  stacked?: boolean;
  log?: boolean;
  fromZero?: boolean;
  /** The axes that lines name, where there is more to say or there are several. */
  axes?: readonly Partial<AxisSetting>[];
  compact?: boolean;
  /** Paints under the lines. `position` is the first axis's. */
  backdrop?: (surface: Surface, position: (value: number) => number) => void;
  /** In place of the nearest point's labels. */
  tooltip?: (point: LinePoint) => JSX.Element;
  /** The series that the legend points at. */
  spotlight?: string;
  nameOf: (line: Line) => string;
  onZoom?: (range: TimeRange) => void;
}

const TICK_SPACING = 56;
/** How far to the side, in pixels, the tooltip looks for a point. */
const REACH = 12;
/** Beyond this many, thin lines read better, and draw several times faster. */
const MANY_LINES = 30;

export function LineChart(props: LineChartProps) {
  const [size, measure] = createSize();
  const [cursor, setCursor] = createSignal<Cursor>();
  const lines = createMemo(() => {
    if (!props.stacked) return props.lines;
    return [
      ...stack(
        props.lines.filter(({ axis }) => !axis),
        props.grid,
      ),
      ...props.lines.filter(({ axis }) => axis),
    ];
  });
  const axes = createMemo(() => {
    const ticks = Math.max(
      props.compact ? 2 : 3,
      Math.floor(size().height / (props.compact ? 40 : TICK_SPACING)),
    );
    const first = { isLog: props.log, reaches: props.stacked || props.fromZero ? [0] : [] };
    return (props.axes ?? [{}]).map((own, index) => {
      const setting: AxisSetting = { unit: props.unit, ...(index === 0 && first), ...own };
      const drawn = lines().filter(({ axis = 0 }) => axis === index);
      const { low, high } = extent(drawn, setting.isLog ?? false);
      return { ...setting, ...axisFor(setting, low, high, ticks), lines: drawn };
    });
  });
  const axisOf = (line: Line) => axes()[line.axis ?? 0];
  const rulers = createMemo(() => {
    const used = axes().filter((axis) => axis.lines.length > 0);
    return used.length > 0 ? used : axes().slice(0, 1);
  });

  const style = (width: number, line: Line, colors = seriesColors()): LineStyle => ({
    colors,
    width,
    step: props.grid.step,
    position: axisOf(line).position,
  });

  const nearest = createMemo(() => {
    const at = cursor();
    if (!at) return undefined;
    const perPixel = (props.range.end - props.range.start) / at.width;
    const reach = Math.max(props.grid.step / 2, REACH * perPixel);
    const found = axes().flatMap(({ lines, position, value }) => {
      const distance = (time: number, top: number) =>
        Math.hypot((time - at.time) / perPixel, (position(top) - at.position) * at.height);
      const point = nearestPoint(
        lines,
        { time: at.time, value: value(at.position), reach },
        distance,
      );
      return point
        ? [{ point, away: distance(point.line.times[point.index], point.line.tops[point.index]) }]
        : [];
    });
    return found.sort((a, b) => a.away - b.away).at(0)?.point;
  });

  function nextPosition(at: Cursor, direction: number): number {
    const now = nearest();
    const from = now ? axisOf(now.line).position(now.line.tops[now.index]) : at.position + 1e-9;
    const beyond = lines()
      .map((line) => axisOf(line).position(line.tops[nearestIndex(line.times, at.time)]))
      .filter((position) => (position - from) * direction > 0);
    return beyond.length > 0 ? (direction > 0 ? Math.min : Math.max)(...beyond) : from;
  }

  function highlight(surface: Surface) {
    const { context, x, y, pixelRatio } = surface;
    const lit = lines().find(({ id }) => id === props.spotlight);
    if (lit) {
      context.globalAlpha = 0.75;
      context.fillStyle = themeValue('--surface');
      context.fillRect(x(props.range.start) - 2, 0, context.canvas.width, y(0) + 2);
      context.globalAlpha = 1;
      paintLine(surface, lit, style(2, lit));
    }
    const point = nearest();
    if (!point) return;
    const { line, index } = point;
    paintLine(
      surface,
      line.look ? { ...line, look: { ...line.look, width: 1, fill: 0 } } : line,
      style(2.5, line),
    );
    context.beginPath();
    context.arc(
      x(line.times[index]),
      y(axisOf(line).position(line.tops[index])),
      4.5 * pixelRatio,
      0,
      2 * Math.PI,
    );
    context.strokeStyle = themeValue('--surface');
    context.lineWidth = 1.5 * pixelRatio;
    context.fill();
    context.stroke();
  }

  const paint = createMemo(() => {
    const drawn = lines();
    const [colors, backdrop, { position }] = [seriesColors(), props.backdrop, axes()[0]];
    const widthOf = (line: Line) => (drawn.length > MANY_LINES || line.bases ? 1 : 1.5);
    const styles = new Map(drawn.map((line) => [line, style(widthOf(line), line, colors)]));
    return (surface: Surface) => {
      backdrop?.(surface, position);
      return paintLines(surface, styles);
    };
  });

  return (
    <div ref={measure} class="chart">
      <Plot
        label={`Graph of ${plural(props.lines.length, 'series', 'series')}`}
        range={props.range}
        shade={props.shade}
        grid={props.grid}
        rulers={rulers()}
        compact={props.compact}
        paint={paint()}
        highlight={highlight}
        onCursor={setCursor}
        nextPosition={nextPosition}
        onZoom={props.onZoom}
        tooltip={
          <Show when={nearest()}>
            {(point) => (
              <>
                {props.tooltip?.(point()) ?? (
                  <PointDetails
                    point={point()}
                    unit={point().line.unit ?? props.unit}
                    name={props.nameOf(point().line)}
                  />
                )}
              </>
            )}
          </Show>
        }
      />
    </div>
  );
}

/** A name that only repeats the labels is left out. */
function PointDetails(props: { point: LinePoint; unit: AnyUnit; name: string }) {
  const line = () => props.point.line;
  const value = () => line().values[props.point.index];
  const rounded = () => formatInUnit(value(), props.unit);
  return (
    <>
      <div class="muted">{formatTime(line().times[props.point.index])}</div>
      <div class="tooltip-value">
        <Swatch color={line().color} />
        <strong>{rounded()}</strong>
        <Show when={rounded() !== formatValue(value())}>
          <span class="muted">{formatValue(value())}</span>
        </Show>
      </div>
      <Show when={!props.name.includes('="')}>
        <div class="truncate">{props.name}</div>
      </Show>
      <dl>
        <For each={sortedNames(line().labels)}>
          {(name) => (
            <>
              <dt class="muted truncate">{name}</dt>
              <dd class="truncate">{line().labels[name]}</dd>
            </>
          )}
        </For>
      </dl>
    </>
  );
}

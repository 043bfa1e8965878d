import { createMemo, createSignal, For, Show } from 'solid-js';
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
import { formatInUnit, type Unit } from './units';
import { linearAxis, logAxis } from './value-axis';

interface LineChartProps {
  lines: readonly Line[];
  range: TimeRange;
  /** A window to set apart. */
  shade?: TimeRange;
  grid: Grid;
  unit: Unit;
  stacked: boolean;
  log?: boolean;
  fromZero?: boolean;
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
  const lines = createMemo(() => (props.stacked ? stack(props.lines, props.grid) : props.lines));
  const bounds = createMemo(() => extent(lines(), props.log ?? false));
  const axis = createMemo(() => {
    const { low, high } = bounds();
    const ticks = Math.max(3, Math.floor(size().height / TICK_SPACING));
    if (props.log) return logAxis(low, high, props.unit, ticks);
    if (!props.stacked && !props.fromZero) return linearAxis(low, high, props.unit, ticks);
    return linearAxis(Math.min(low, 0), Math.max(high, 0), props.unit, ticks);
  });

  const style = (width: number): LineStyle => ({
    colors: seriesColors(),
    width,
    step: props.grid.step,
    position: axis().position,
  });

  const nearest = createMemo(() => {
    const at = cursor();
    if (!at) return undefined;
    const { position, value } = axis();
    const perPixel = (props.range.end - props.range.start) / at.width;
    const reach = Math.max(props.grid.step / 2, REACH * perPixel);
    return nearestPoint(lines(), { time: at.time, value: value(at.position), reach }, (time, top) =>
      Math.hypot((time - at.time) / perPixel, (position(top) - at.position) * at.height),
    );
  });

  function nextPosition(at: Cursor, direction: number): number {
    const now = nearest();
    const from = now ? axis().position(now.line.tops[now.index]) : at.position + 1e-9;
    const beyond = lines()
      .map(({ times, tops }) => axis().position(tops[nearestIndex(times, at.time)]))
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
      paintLine(surface, lit, style(2));
    }
    const point = nearest();
    if (!point) return;
    const { line, index } = point;
    paintLine(surface, line, style(2.5));
    context.beginPath();
    context.arc(
      x(line.times[index]),
      y(axis().position(line.tops[index])),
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
    const look = style(drawn.length > MANY_LINES || props.stacked ? 1 : 1.5);
    return (surface: Surface) => paintLines(surface, drawn, look);
  });

  return (
    <div ref={measure} class="chart">
      <Plot
        label={`Graph of ${plural(props.lines.length, 'series', 'series')}`}
        range={props.range}
        shade={props.shade}
        grid={props.grid}
        ticks={axis().ticks}
        paint={paint()}
        highlight={highlight}
        onCursor={setCursor}
        nextPosition={nextPosition}
        onZoom={props.onZoom}
        tooltip={
          <Show when={nearest()}>
            {(point) => (
              <PointDetails point={point()} unit={props.unit} name={props.nameOf(point().line)} />
            )}
          </Show>
        }
      />
    </div>
  );
}

/** A name that only repeats the labels is left out. */
function PointDetails(props: { point: LinePoint; unit: Unit; name: string }) {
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

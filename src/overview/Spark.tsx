import { createEffect, createMemo, createSignal, Show } from 'solid-js';
import type { TimeRange } from '../../workers/model/time';
import { ColorMemory, PALETTE_SIZE } from '../graph/colors';
import { guessUnit } from '../graph/guess-unit';
import { extent, nearestIndex, toLines, unbrokenRuns, type Line } from '../graph/lines';
import { paintLine, paintShade, type LineStyle, type Surface } from '../graph/paint';
import { setSharedTime, sharedTimeIn } from '../graph/shared-cursor';
import { formatInUnit } from '../graph/units';
import { createZoomOffer } from '../graph/ZoomOffer';
import { createSize } from '../ui/size';
import { themeValue } from '../ui/theme';
import type { Drawing } from './drawing';
import '../graph/graph.css';

interface SparkProps {
  drawing: Drawing;
  shade?: TimeRange;
  onClick: () => void;
  onDrag: (range: TimeRange) => void;
}

/** A shorter drag, in pixels, is a click. */
const LEAST_DRAG = 6;
/** The axis covers at least this share of the values' size, so that a ripple looks like one. */
const LEAST_SPAN = 0.5;
/** In pixels. The top one holds the label of the highest value. */
const MARGINS = { top: 16, bottom: 4 };
/** More lines than this are drawn thin, and with no fill. */
const FEW_LINES = 3;

/** A small graph in one colour, with its value under the shared cursor, or else its last. */
export function Spark(props: SparkProps) {
  const [size, measure] = createSize();
  const [drag, setDrag] = createSignal<{ from: number; to: number }>();
  const { zoomed, Offer } = createZoomOffer(() => props.drawing);
  const canvas = document.createElement('canvas');
  const lines = createMemo(() =>
    toLines(
      props.drawing.results.flatMap(({ result }) =>
        result.series.filter(({ times }) => times.length > 0),
      ),
      new ColorMemory(),
    ),
  );
  const bounds = createMemo(() => extent(lines(), false));
  const unit = createMemo(() => guessUnit(props.drawing.results[0].query));
  const spell = (value: number) => formatInUnit(value, unit(), 3);
  const cursor = createMemo(() => sharedTimeIn(props.drawing));

  function readout(): string {
    const time = cursor() ?? props.drawing.end;
    const values = lines().flatMap(({ times, values }) => {
      const at = nearestIndex(times, time);
      return Math.abs(times[at] - time) <= props.drawing.step && !Number.isNaN(values[at])
        ? [values[at]]
        : [];
    });
    if (values.length === 0) return '–';
    return [...new Set([Math.min(...values), Math.max(...values)].map(spell))].join(' – ');
  }

  createEffect(() => {
    const context = canvas.getContext('2d');
    if (!context || size().width === 0) return;
    const { start, end, step } = props.drawing;
    const pixelRatio = devicePixelRatio;
    const width = (canvas.width = Math.round(size().width * pixelRatio));
    const height = (canvas.height = Math.round(size().height * pixelRatio));
    const surface: Surface = {
      context,
      pixelRatio,
      x: (time) => (width * (time - start)) / (end - start || 1),
      y: (position) => height * (1 - position),
    };
    if (props.shade) paintShade(surface, props.shade, props.drawing);
    const position = positionWithin(bounds(), size().height);
    const color = themeValue('--series-0');
    const isFew = lines().length <= FEW_LINES;
    const style = {
      colors: Array(PALETTE_SIZE).fill(color),
      step,
      position,
      width: isFew ? 1.25 : 1,
    };
    for (const line of lines()) {
      context.globalAlpha = 0.22 / lines().length;
      if (isFew) paintArea(surface, line, style);
      context.globalAlpha = isFew ? 1 : 0.6;
      paintLine(surface, line, style);
    }
  });

  const shareOf = (time: number) =>
    (time - props.drawing.start) / (props.drawing.end - props.drawing.start);
  const timeOf = (share: number) =>
    props.drawing.start + share * (props.drawing.end - props.drawing.start);
  function shareAt({ clientX }: PointerEvent): number {
    const { left, width } = canvas.getBoundingClientRect();
    return Math.max(0, Math.min(1, (clientX - left) / width));
  }

  function release() {
    const { from, to } = drag() ?? {};
    setDrag(undefined);
    if (from === undefined || to === undefined) return;
    if (Math.abs(to - from) * size().width < LEAST_DRAG) return props.onClick();
    const range = { start: timeOf(Math.min(from, to)), end: timeOf(Math.max(from, to)) };
    zoomed(range);
    props.onDrag(range);
  }

  return (
    <>
      <span class="spark-value">{readout()}</span>
      <div
        ref={measure}
        class="spark"
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          setDrag({ from: shareAt(event), to: shareAt(event) });
        }}
        onPointerMove={(event) => {
          setSharedTime(timeOf(shareAt(event)));
          setDrag((now) => now && { ...now, to: shareAt(event) });
        }}
        onPointerUp={release}
        onPointerCancel={() => setDrag(undefined)}
        onPointerLeave={() => setSharedTime(undefined)}
      >
        {canvas}
        <Show
          when={bounds().low <= bounds().high}
          fallback={<span class="spark-note">No values in this range</span>}
        >
          <span class="spark-top">max {spell(bounds().high)}</span>
        </Show>
        <Show when={cursor() !== undefined}>
          <div class="spark-cursor" style={{ left: `${100 * shareOf(cursor() ?? 0)}%` }} />
        </Show>
        <Show when={drag()}>
          {(now) => (
            <div
              class="spark-drag"
              style={{
                left: `${100 * Math.min(now().from, now().to)}%`,
                width: `${100 * Math.abs(now().to - now().from)}%`,
              }}
            />
          )}
        </Show>
      </div>
      <Offer />
    </>
  );
}

/** From a value to its place, 0 to 1, in a graph of this height. */
function positionWithin({ low, high }: { low: number; high: number }, height: number) {
  const spare = Math.max(0, LEAST_SPAN * Math.max(-low, high) - (high - low)) / 2;
  const bottom = low >= 0 && low < high / 2 ? 0 : low - spare;
  const perValue = (height - MARGINS.top - MARGINS.bottom) / (high + spare - bottom || 1);
  return (value: number) => (MARGINS.bottom + perValue * (value - bottom)) / height;
}

function paintArea({ context, x, y }: Surface, line: Line, style: LineStyle): void {
  const { times, values } = line;
  const fading = context.createLinearGradient(0, y(1), 0, y(0));
  fading.addColorStop(0, style.colors[0]);
  fading.addColorStop(1, `${style.colors[0]}22`);
  context.fillStyle = fading;
  context.beginPath();
  for (const [from, to] of unbrokenRuns(line, style)) {
    context.moveTo(x(times[from]), y(0));
    for (let i = from; i < to; i++) context.lineTo(x(times[i]), y(style.position(values[i])));
    context.lineTo(x(times[to - 1]), y(0));
  }
  context.fill();
}

import {
  createEffect,
  createMemo,
  createSignal,
  onCleanup,
  Show,
  untrack,
  type JSX,
} from 'solid-js';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { TimeRange } from '../../workers/model/time';
import { createSize } from '../ui/size';
import { columnAt, timeAt, type Grid } from './grid';
import { paintShade, type Painting, type Surface } from './paint';
import { plotOptions, type Ruler } from './plot-options';
import { setSharedTime, sharedTimeIn } from './shared-cursor';
import { createZoomOffer } from './ZoomOffer';

/** Where the pointer is, and the size of the plotting area in CSS pixels. */
export interface Cursor {
  time: number;
  position: number;
  width: number;
  height: number;
}

interface PlotProps {
  label: string;
  range: TimeRange;
  /** A window to set apart. */
  shade?: TimeRange;
  grid: Grid;
  /** Of the one axis on the left; or else each axis. */
  ticks?: Ruler['ticks'];
  rulers?: readonly Ruler[];
  /** With less room around it, for one graph among many. */
  compact?: boolean;
  paint: (surface: Surface) => Painting;
  /** Paints over the picture. Runs in an effect, so it is repainted when what it reads changes. */
  highlight: (surface: Surface) => void;
  onCursor: (cursor: Cursor | undefined) => void;
  /** The position that the up (1) or down (-1) key leads to. */
  nextPosition: (cursor: Cursor, direction: number) => number;
  onZoom?: (range: TimeRange) => void;
  tooltip: JSX.Element;
}

/** A canvas rasterises a frame's strokes in one task, so each frame gets only this many points. */
const POINTS_PER_FRAME = 12_000;

/** uPlot's axes, cursor and drag selection around a painting. */
export function Plot(props: PlotProps) {
  const [size, measure] = createSize();
  const [plot, setPlot] = createSignal<uPlot>();
  const [cursor, setCursor] = createSignal<Cursor>();
  const [painting, setPainting] = createSignal(true);
  const [dragging, setDragging] = createSignal(false);
  const overlay = document.createElement('canvas');
  const host = document.createElement('div');
  const { zoomed, Offer } = createZoomOffer(() => props.range);
  let frame = 0;

  function paintInFrames(pieces: Painting, chart: uPlot) {
    const { ctx } = chart;
    ctx.save();
    clip(ctx, chart);
    let piece = pieces.next();
    for (let points = 0; !piece.done && (points += piece.value) < POINTS_PER_FRAME;)
      piece = pieces.next();
    ctx.restore();
    setPainting(!piece.done);
    cancelAnimationFrame(frame);
    if (!piece.done) frame = requestAnimationFrame(() => paintInFrames(pieces, chart));
  }

  function point(next: Cursor | undefined) {
    setCursor(next);
    setSharedTime(next?.time);
    props.onCursor(next);
  }

  function followPointer(chart: uPlot, event: PointerEvent) {
    const { left, top, width, height } = chart.over.getBoundingClientRect();
    const time = chart.posToVal(event.clientX - left, 'x');
    point({ time, position: 1 - (event.clientY - top) / height, width, height });
  }

  function followKey(event: KeyboardEvent) {
    const over = plot()?.over;
    if (!over || !event.key.startsWith('Arrow') || event.altKey) return;
    event.preventDefault();
    const grid = props.grid;
    const from = cursor() ?? {
      time: props.range.end,
      position: 1,
      width: over.clientWidth,
      height: over.clientHeight,
    };
    const direction = event.key === 'ArrowRight' || event.key === 'ArrowUp' ? 1 : -1;
    if (event.key === 'ArrowUp' || event.key === 'ArrowDown') {
      point({ ...from, position: props.nextPosition(from, direction) });
    } else {
      const time = from.time + direction * grid.step * (event.shiftKey ? 10 : 1);
      point({ ...from, time: timeAt(grid, columnAt(grid, time)) });
    }
  }

  function zoom(chart: uPlot) {
    const { left, width } = chart.select;
    chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width <= 0 || !props.onZoom) return;
    const window = { start: chart.posToVal(left, 'x'), end: chart.posToVal(left + width, 'x') };
    zoomed(window);
    props.onZoom(window);
  }

  const latest = createMemo(() => ({
    range: props.range,
    paint: props.paint,
    options: {
      ...plotOptions(props.range, props.rulers ?? [{ ticks: props.ticks ?? [] }], props.compact),
      ...size(),
    },
  }));
  // A new picture is a new chart, which would end a drag, so it waits for that.
  const picture = createMemo(
    (before?: ReturnType<typeof latest>) => (dragging() && before) || latest(),
  );

  function startDrag() {
    setDragging(true);
    addEventListener('mouseup', () => setDragging(false), { once: true });
  }

  createEffect(() => {
    const { range, paint, options } = picture();
    if (options.width === 0) return;
    const hooks: uPlot.Hooks.Arrays = {
      draw: [(drawn) => paintInFrames(paint(surfaceOf(drawn, drawn.ctx, range)), drawn)],
      ready: [(ready) => setPlot(ready)],
      setSelect: [zoom],
    };
    const chart = new uPlot(
      { ...options, hooks },
      [
        [range.start, range.end],
        [0, 1],
      ],
      host,
    );
    chart.over.addEventListener('pointermove', (event) => followPointer(chart, event));
    chart.over.addEventListener('pointerdown', (event) => followPointer(chart, event));
    chart.over.addEventListener('mousedown', (event) => event.button === 0 && startDrag());
    chart.over.addEventListener('mouseleave', () => point(undefined));
    onCleanup(() => {
      cancelAnimationFrame(frame);
      chart.destroy();
      setPlot(undefined);
      if (untrack(cursor)) point(undefined);
    });
  });

  createEffect(() => {
    const chart = plot();
    const context = overlay.getContext('2d');
    if (!chart || !context) return;
    overlay.width = chart.ctx.canvas.width;
    overlay.height = chart.ctx.canvas.height;
    clip(context, chart);
    const surface = surfaceOf(chart, context, props.range);
    if (props.shade) paintShade(surface, props.shade, props.range);
    props.highlight(surface);
  });

  createEffect(() => {
    const chart = plot();
    const time = sharedTimeIn(props.range);
    chart?.setCursor(
      time === undefined ? { left: -10, top: -10 } : { left: chart.valToPos(time, 'x'), top: 0 },
      false,
    );
  });

  /** Beside the cursor, on the side with more room. */
  function tooltipPlace(chart: uPlot, at: Cursor): JSX.CSSProperties {
    const x = chart.over.offsetLeft + chart.valToPos(at.time, 'x');
    const y = chart.over.offsetTop + (1 - at.position) * at.height;
    const room = Math.max(x, size().width - x) - 20;
    return {
      [x < size().width / 2 ? 'left' : 'right']: `${size().width - room - 6}px`,
      [at.position > 0.5 ? 'top' : 'bottom']:
        `${at.position > 0.5 ? y + 12 : size().height - y + 12}px`,
      'max-width': `${Math.min(props.compact ? Math.max(room, 240) : room, 420)}px`,
    };
  }

  return (
    <div ref={measure} class="plot">
      <div
        class="plot-picture"
        role="img"
        aria-label={props.label}
        aria-busy={painting()}
        tabindex={0}
        onKeyDown={followKey}
        onBlur={() => point(undefined)}
      >
        {host}
        {overlay}
      </div>
      <Offer />
      <div aria-live="polite">
        <Show when={plot()}>
          {(chart) => (
            <Show when={cursor()}>
              {(at) => (
                <div class="plot-tooltip" role="tooltip" style={tooltipPlace(chart(), at())}>
                  {props.tooltip}
                </div>
              )}
            </Show>
          )}
        </Show>
      </div>
    </div>
  );
}

/** To the plotting area, with room for a dot on its edge. */
function clip(context: CanvasRenderingContext2D, { bbox }: uPlot): void {
  const room = 5 * uPlot.pxRatio;
  context.beginPath();
  context.rect(bbox.left - room, bbox.top - room, bbox.width + 2 * room, bbox.height + 2 * room);
  context.clip();
}

function surfaceOf({ bbox }: uPlot, context: CanvasRenderingContext2D, range: TimeRange): Surface {
  const perMillisecond = bbox.width / (range.end - range.start || 1);
  return {
    context,
    x: (time) => bbox.left + (time - range.start) * perMillisecond,
    y: (position) => bbox.top + (1 - position) * bbox.height,
    pixelRatio: uPlot.pxRatio,
  };
}

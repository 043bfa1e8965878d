import { createEffect, createMemo, For, Show } from 'solid-js';
import { formatCount } from '../ui/format';
import type { Color } from './colors';
import { extent, type Line } from './lines';
import { canvasColor } from './paint';
import { formatInUnit, type Unit } from './units';
import { linearAxis, type ValueAxis } from './value-axis';

const MOST_GAUGES = 24;
const FULL_SCALE: Partial<Record<Unit, number>> = { ratio: 1, percent: 100 };
/** The dial's canvas, in device pixels: sharp at the largest size that CSS gives it. */
const DIAL = { width: 640, height: 480, radius: 280, thickness: 36, sweep: Math.PI * 1.3 };

/** Each series' last value, on a scale from zero that covers the whole range. */
export function Gauges(props: {
  lines: readonly Line[];
  unit: Unit;
  nameOf: (line: Line) => string;
}) {
  const shown = createMemo(() => props.lines.slice(0, MOST_GAUGES));
  const axis = createMemo(() => {
    const { low, high } = extent(shown(), false);
    return linearAxis(Math.min(0, low), Math.max(FULL_SCALE[props.unit] ?? 0, high), props.unit, 5);
  });
  return (
    <div
      class="chart gauges"
      classList={{ single: shown().length === 1 }}
      role="group"
      aria-label="Gauges"
      tabindex={0}
    >
      <For each={shown()}>
        {(line) => <Gauge line={line} axis={axis()} unit={props.unit} name={props.nameOf(line)} />}
      </For>
      <Show when={props.lines.length > MOST_GAUGES}>
        <p class="muted">
          The first {MOST_GAUGES} of {formatCount(props.lines.length)} series. Pick others in the
          legend.
        </p>
      </Show>
    </div>
  );
}

function Gauge(props: { line: Line; axis: ValueAxis; unit: Unit; name: string }) {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: DIAL.width,
    height: DIAL.height,
  });

  function arc(context: CanvasRenderingContext2D, color: Color, fraction: number) {
    const start = -Math.PI / 2 - DIAL.sweep / 2;
    context.strokeStyle = canvasColor(color);
    context.beginPath();
    context.arc(DIAL.width / 2, DIAL.width / 2, DIAL.radius, start, start + DIAL.sweep * fraction);
    context.stroke();
  }

  createEffect(() => {
    const context = canvas.getContext('2d');
    if (!context) return;
    context.reset();
    Object.assign(context, { lineWidth: DIAL.thickness, lineCap: 'round' });
    arc(context, 'var(--border)', 1);
    arc(context, props.line.color, Math.max(0, Math.min(1, props.axis.position(props.line.last))));
  });

  return (
    <figure class="gauge">
      {canvas}
      <strong data-in-image>{formatInUnit(props.line.last, props.unit)}</strong>
      <div class="muted small">
        <span data-in-image>{props.axis.ticks[0].label}</span>
        <span data-in-image>{props.axis.ticks.at(-1)?.label}</span>
      </div>
      <figcaption class="truncate" title={props.name} data-in-image>
        {props.name}
      </figcaption>
    </figure>
  );
}

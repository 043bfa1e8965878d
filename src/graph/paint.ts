import { overlaps, type TimeRange } from '../../workers/model/time';
import { themeValue } from '../ui/theme';
import { colorVariable, cssColor, PALETTE_SIZE, type Color } from './colors';
import { timeAt, type Grid } from './grid';
import type { Heatmap } from './heatmap';
import { unbrokenRuns, type Line, type Look } from './lines';

/** A canvas, and where things go on it, in device pixels. */
export interface Surface {
  context: CanvasRenderingContext2D;
  x(time: number): number;
  /** From a position on the value axis, 0 to 1. */
  y(position: number): number;
  pixelRatio: number;
}

/** Paints piece by piece, yielding how many points each piece took, so that the work can be spread out. */
export type Painting = Generator<number, void>;

export interface LineStyle {
  colors: readonly string[];
  /** In CSS pixels. */
  width: number;
  step: number;
  position(value: number): number;
}

export function seriesColors(): string[] {
  return Array.from({ length: PALETTE_SIZE }, (_, slot) => themeValue(colorVariable(slot)));
}

/** A canvas knows nothing of the theme's variables. */
export function canvasColor(color: Color): string {
  return cssColor(color).replace(/var\((--[\w-]+)\)/g, (_, name: string) => themeValue(name));
}

const STACKED_FILL = 0.4;
/** In CSS pixels. Points that are closer would only thicken the line, and need no curve. */
const ROOMY = 5;

export function paintLine(surface: Surface, line: Line, style: LineStyle): void {
  const { context, x, y, pixelRatio } = surface;
  const { times, tops, bases, look, color } = line;
  const {
    draw = 'line',
    width = 1,
    fill = bases ? STACKED_FILL : 0,
    step = style.step,
  }: Partial<Look> = look ?? {};
  const spacing = x(step) - x(0);
  const isRoomy = spacing >= ROOMY * pixelRatio;
  const curve = look?.curve === 'smooth' && !isRoomy ? 'linear' : (look?.curve ?? 'linear');
  const xAt = (i: number) => x(times[i]);
  const topAt = (i: number) => y(style.position(tops[i]));
  // Zero may lie off the axis, and has no place on a log axis at all.
  const baseAt = (i: number) => y(Math.max(0, Math.min(1, style.position(bases?.[i] ?? 0))) || 0);
  const dot = (i: number, radius: number) => {
    context.beginPath();
    context.arc(xAt(i), topAt(i), radius * pixelRatio, 0, 2 * Math.PI);
    context.fill();
  };

  context.strokeStyle = context.fillStyle =
    typeof color === 'number' ? style.colors[color] : canvasColor(color);
  context.lineWidth = style.width * width * pixelRatio;
  context.lineJoin = 'bevel';
  context.setLineDash(line.dashed ? [5 * pixelRatio, 5 * pixelRatio] : []);
  for (const [from, to] of unbrokenRuns(line, style)) {
    if (draw === 'bars') {
      const across = Math.max(pixelRatio, spacing * (isRoomy ? 0.7 : 1));
      context.globalAlpha = Math.max(fill, 0.6);
      for (let i = from; i < to; i++)
        context.fillRect(xAt(i) - across / 2, topAt(i), across, baseAt(i) - topAt(i));
      context.globalAlpha = 1;
      continue;
    }
    if (draw === 'points' || (look?.hasPoints && isRoomy))
      for (let i = from; i < to; i++) dot(i, style.width + 0.5);
    if (draw === 'points') continue;
    if (xAt(to - 1) - xAt(from) < 2 * pixelRatio) dot(from, style.width + 1.5);
    context.beginPath();
    trace(context, from, to - 1, xAt, topAt, curve);
    context.stroke();
    if (fill === 0) continue;
    trace(context, to - 1, from, xAt, baseAt, curve);
    context.globalAlpha = fill;
    context.fill();
    context.globalAlpha = 1;
  }
  context.setLineDash([]);
}

/** Adds the points from `first` to `last`, forwards or backwards, to the path. */
function trace(
  context: CanvasRenderingContext2D,
  first: number,
  last: number,
  x: (i: number) => number,
  y: (i: number) => number,
  curve: Look['curve'],
): void {
  const way = last < first ? -1 : 1;
  /** Level at a peak, and never steeper than the gentler side, so that a curve does not overshoot. */
  const slope = (i: number) => {
    if (i === first || i === last) return 0;
    const [before, after] = [i - 1, i + 1].map((other) => (y(other) - y(i)) / (x(other) - x(i)));
    return before * after > 0 ? (2 * before * after) / (before + after) : 0;
  };
  context.lineTo(x(first), y(first));
  for (let i = first; i !== last; i += way) {
    const next = i + way;
    if (curve === 'smooth') {
      const third = (x(next) - x(i)) / 3;
      context.bezierCurveTo(
        x(i) + third,
        y(i) + slope(i) * third,
        x(next) - third,
        y(next) - slope(next) * third,
        x(next),
        y(next),
      );
      continue;
    }
    if (curve !== 'linear') {
      const holds = (curve === 'stepAfter') === (way === 1);
      context.lineTo(x(holds ? next : i), y(holds ? i : next));
    }
    context.lineTo(x(next), y(next));
  }
}

export function* paintLines(surface: Surface, lines: ReadonlyMap<Line, LineStyle>): Painting {
  for (const [line, style] of lines) {
    paintLine(surface, line, style);
    yield line.times.length * (line.bases || line.look?.fill ? 3 : 1);
  }
}

/** Tints the part of a window that lies in the range, wide enough to see however short it is. */
export function paintShade(
  { context, x, y, pixelRatio }: Surface,
  window: TimeRange,
  range: TimeRange,
): void {
  if (!overlaps(window, range)) return;
  const left = x(Math.max(window.start, range.start));
  const width = Math.max(2 * pixelRatio, x(Math.min(window.end, range.end)) - left);
  context.fillStyle = themeValue('--flame');
  context.globalAlpha = 0.11;
  context.fillRect(left, y(1), width, y(0) - y(1));
  context.globalAlpha = 1;
}

const SHADES = 32;

/** From the faintest count to the largest. */
export function heatColors(): string[] {
  const [low, middle, high] = ['low', 'middle', 'high'].map((stop) => themeValue(`--heat-${stop}`));
  return Array.from({ length: SHADES }, (_, shade) => {
    const along = (200 * shade) / (SHADES - 1);
    const [from, to, share] = along <= 100 ? [low, middle, along] : [middle, high, along - 100];
    return `color-mix(in oklab, ${to} ${share}%, ${from})`;
  });
}

/** Shades go by the square root of the count, so that a thin tail still shows. */
export function* paintHeatmap(
  { context, x, y }: Surface,
  { rows, max }: Pick<Heatmap, 'rows' | 'max'>,
  grid: Grid,
  colors: readonly string[],
): Painting {
  const edge = (column: number) => Math.round(x(timeAt(grid, column - 0.5)));
  for (const [index, row] of rows.entries()) {
    const top = Math.round(y((index + 1) / rows.length));
    const height = Math.round(y(index / rows.length)) - top;
    for (let column = 0; column < row.length; column++) {
      if (!(row[column] > 0)) continue;
      context.fillStyle =
        colors[Math.round(Math.sqrt(Math.min(1, row[column] / max)) * (SHADES - 1))];
      context.fillRect(edge(column), top, Math.max(1, edge(column + 1) - edge(column)), height);
    }
    yield row.length;
  }
}

import { overlaps, type TimeRange } from '../../workers/model/time';
import { themeValue } from '../ui/theme';
import { colorVariable, PALETTE_SIZE } from './colors';
import { timeAt, type Grid } from './grid';
import type { Heatmap } from './heatmap';
import { unbrokenRuns, type Line } from './lines';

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

export function paintLine(surface: Surface, line: Line, style: LineStyle): void {
  const { context, x, y, pixelRatio } = surface;
  const { times, tops, bases } = line;
  context.strokeStyle = context.fillStyle = style.colors[line.color];
  context.lineWidth = style.width * pixelRatio;
  context.lineJoin = 'bevel';
  context.setLineDash(line.dashed ? [5 * pixelRatio, 5 * pixelRatio] : []);
  for (const [from, to] of unbrokenRuns(line, style)) {
    context.beginPath();
    if (x(times[to - 1]) - x(times[from]) < 2 * pixelRatio) {
      const radius = (style.width + 1.5) * pixelRatio;
      context.arc(x(times[from]), y(style.position(tops[from])), radius, 0, 2 * Math.PI);
      context.fill();
      context.beginPath();
    }
    for (let i = from; i < to; i++) context.lineTo(x(times[i]), y(style.position(tops[i])));
    context.stroke();
    if (!bases) continue;
    // A base of zero has no place on a log axis, so the band starts at the bottom.
    for (let i = to - 1; i >= from; i--)
      context.lineTo(x(times[i]), y(Math.max(0, style.position(bases[i]))));
    context.globalAlpha = 0.4;
    context.fill();
    context.globalAlpha = 1;
  }
  context.setLineDash([]);
}

export function* paintLines(surface: Surface, lines: readonly Line[], style: LineStyle): Painting {
  for (const line of lines) {
    paintLine(surface, line, style);
    yield line.times.length * (line.bases ? 3 : 1);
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
  { rows, max }: Heatmap,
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

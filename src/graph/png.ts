import { formatCount } from '../ui/format';
import { themeValue } from '../ui/theme';
import type { Picture } from './Graph';
import { canvasColor } from './paint';

const MARGIN = 16;
const LINE_HEIGHT = 20;
const MOST_LEGEND_ROWS = 20;

/** The chart as it is on the page, under a title and a subtitle and over its legend. */
export async function toPng(
  { chart, legend }: Picture,
  title: string,
  subtitle: string,
): Promise<Blob> {
  while (chart.querySelector('[aria-busy=true]')) await new Promise(requestAnimationFrame);
  const rows = legend.slice(0, MOST_LEGEND_ROWS);
  const chartTop = MARGIN + 2 * LINE_HEIGHT;
  const legendTop = chartTop + chart.scrollHeight;
  const width = chart.clientWidth + 2 * MARGIN;
  const height = legendTop + (rows.length + 1) * LINE_HEIGHT + MARGIN;
  const canvas = new OffscreenCanvas(width * devicePixelRatio, height * devicePixelRatio);
  const context = canvas.getContext('2d');
  if (!context)
    throw new Error('The browser could not make an image. Close some tabs and try again.');
  context.scale(devicePixelRatio, devicePixelRatio);
  context.textBaseline = 'middle';
  context.fillStyle = themeValue('--surface');
  context.fillRect(0, 0, width, height);

  const write = (text: string, color: string, x: number, top: number) => {
    context.fillStyle = themeValue(color);
    context.fillText(shorten(context, text, width - MARGIN - x), x, top + LINE_HEIGHT / 2);
  };
  context.font = `13px ${themeValue('--font-mono')}`;
  write(title.replace(/\s+/g, ' '), '--text', MARGIN, MARGIN);
  context.font = `12px ${themeValue('--font')}`;
  write(subtitle, '--text-muted', MARGIN, MARGIN + LINE_HEIGHT);
  rows.forEach(({ name, color }, row) => {
    const top = legendTop + row * LINE_HEIGHT;
    context.fillStyle = canvasColor(color);
    context.fillRect(MARGIN, top + 5, 10, 10);
    write(name, '--text', MARGIN + 18, top);
  });
  if (legend.length > rows.length) {
    write(
      `and ${formatCount(legend.length - rows.length)} more`,
      '--text-muted',
      MARGIN,
      legendTop + rows.length * LINE_HEIGHT,
    );
  }

  const origin = chart.getBoundingClientRect();
  context.translate(MARGIN - origin.left, chartTop - origin.top + chart.scrollTop);
  copyChart(context, chart);
  return canvas.convertToBlob();
}

/** Copies the chart's canvases and marked text, each to where it is in the window. */
function copyChart(context: OffscreenCanvasRenderingContext2D, chart: HTMLElement): void {
  context.textAlign = 'center';
  for (const element of chart.querySelectorAll('canvas, [data-in-image]')) {
    const { left, top, width, height } = element.getBoundingClientRect();
    if (element instanceof HTMLCanvasElement) context.drawImage(element, left, top, width, height);
    else {
      const { color, fontWeight, fontSize, fontFamily } = getComputedStyle(element);
      context.fillStyle = color;
      context.font = `${fontWeight} ${fontSize} ${fontFamily}`;
      context.fillText(
        shorten(context, element.textContent, width + 2),
        left + width / 2,
        top + height / 2,
      );
    }
  }
}

function shorten(context: OffscreenCanvasRenderingContext2D, text: string, room: number): string {
  const fits = room / context.measureText(text).width;
  return fits >= 1 ? text : `${text.slice(0, Math.floor(text.length * fits) - 2)}…`;
}

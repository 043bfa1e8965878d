import { createMemo, createSignal, Show } from 'solid-js';
import type { TimeRange } from '../../workers/model/time';
import { formatTime, plural } from '../ui/format';
import { createSize } from '../ui/size';
import { themeValue } from '../ui/theme';
import { columnAt, timeAt, type Grid } from './grid';
import type { Heatmap } from './heatmap';
import { heatColors, paintHeatmap, type Surface } from './paint';
import { Plot, type Cursor } from './Plot';
import { formatInUnit, type AnyUnit } from './units';

interface HeatmapChartProps {
  /** In place of bounds it may have labels: one for each bound, or one for each row. */
  heatmap: Heatmap | (Omit<Heatmap, 'bounds'> & { labels: string[] });
  range: TimeRange;
  /** A window to set apart. */
  shade?: TimeRange;
  grid: Grid;
  /** Of the bucket bounds. */
  unit: AnyUnit;
  compact?: boolean;
  onZoom?: (range: TimeRange) => void;
}

const MOST_TICKS = 14;
const TICK_SPACING = 22;

export function HeatmapChart(props: HeatmapChartProps) {
  const [cursor, setCursor] = createSignal<Cursor>();
  const rowCount = () => props.heatmap.rows.length;
  const [size, measure] = createSize();
  const labels = createMemo(() => {
    const heatmap = props.heatmap;
    return 'labels' in heatmap
      ? heatmap.labels
      : heatmap.bounds.map((bound) => formatInUnit(bound, props.unit, 3));
  });
  const namesRows = () => labels().length === rowCount();
  const ticks = createMemo(() => {
    const most = Math.max(1, Math.min(MOST_TICKS, size().height / TICK_SPACING - 1));
    return labels()
      .map((label, index) => ({
        position: (index + (namesRows() ? 0.5 : 0)) / rowCount(),
        label: label.slice(0, 24),
      }))
      .filter((_, index) => index % Math.ceil(rowCount() / most) === 0);
  });
  const cell = createMemo(() => {
    const at = cursor();
    if (!at) return undefined;
    const row = Math.max(0, Math.min(rowCount() - 1, Math.floor(at.position * rowCount())));
    return { row, column: columnAt(props.grid, at.time) };
  });
  const paint = createMemo(() => {
    const [heatmap, grid] = [props.heatmap, props.grid];
    const colors = heatColors();
    return (surface: Surface) => paintHeatmap(surface, heatmap, grid, colors);
  });

  function outlineCell({ context, x, y, pixelRatio }: Surface) {
    const at = cell();
    if (!at) return;
    const [left, right] = [-0.5, 0.5].map((side) => x(timeAt(props.grid, at.column + side)));
    const [bottom, top] = [0, 1].map((side) => y((at.row + side) / rowCount()));
    context.strokeStyle = themeValue('--flame');
    context.lineWidth = 1.5 * pixelRatio;
    context.strokeRect(left, top, right - left, bottom - top);
  }

  return (
    <>
      <div ref={measure} class="chart">
        <Plot
          label={`Heatmap of ${plural(rowCount(), 'bucket')}`}
          range={props.range}
          shade={props.shade}
          grid={props.grid}
          ticks={ticks()}
          compact={props.compact}
          paint={paint()}
          highlight={outlineCell}
          onCursor={setCursor}
          nextPosition={(at, direction) =>
            Math.max(0, Math.min(1, at.position + direction / rowCount()))
          }
          onZoom={props.onZoom}
          tooltip={
            <Show when={cell()}>
              {(at) => (
                <>
                  <div class="muted">{formatTime(timeAt(props.grid, at().column))}</div>
                  <div class="tooltip-value">
                    <strong>
                      {formatInUnit(props.heatmap.rows[at().row][at().column], 'number')}
                    </strong>
                  </div>
                  <div>
                    {namesRows()
                      ? labels()[at().row]
                      : `from ${labels()[at().row]} to ${labels()[at().row + 1]}`}
                  </div>
                </>
              )}
            </Show>
          }
        />
      </div>
      <div class="heat-scale">
        0 <span /> {formatInUnit(props.heatmap.max, 'number')} per bucket
      </div>
    </>
  );
}

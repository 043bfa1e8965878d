import { createMemo, createSignal, Show } from 'solid-js';
import type { TimeRange } from '../../workers/model/time';
import { formatTime, plural } from '../ui/format';
import { themeValue } from '../ui/theme';
import { columnAt, timeAt, type Grid } from './grid';
import type { Heatmap } from './heatmap';
import { heatColors, paintHeatmap, type Surface } from './paint';
import { Plot, type Cursor } from './Plot';
import { formatInUnit, type Unit } from './units';

interface HeatmapChartProps {
  heatmap: Heatmap;
  range: TimeRange;
  /** A window to set apart. */
  shade?: TimeRange;
  grid: Grid;
  /** Of the bucket bounds. */
  unit: Unit;
  onZoom?: (range: TimeRange) => void;
}

const MOST_TICKS = 14;

export function HeatmapChart(props: HeatmapChartProps) {
  const [cursor, setCursor] = createSignal<Cursor>();
  const rowCount = () => props.heatmap.rows.length;
  const bound = (index: number) => formatInUnit(props.heatmap.bounds[index], props.unit, 3);
  const ticks = createMemo(() =>
    props.heatmap.bounds
      .map((_, index) => ({ position: index / rowCount(), label: bound(index) }))
      .filter((_, index) => index % Math.ceil(rowCount() / MOST_TICKS) === 0),
  );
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
      <div class="chart">
        <Plot
          label={`Heatmap of ${plural(rowCount(), 'bucket')}`}
          range={props.range}
          shade={props.shade}
          grid={props.grid}
          ticks={ticks()}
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
                    from {bound(at().row)} to {bound(at().row + 1)}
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

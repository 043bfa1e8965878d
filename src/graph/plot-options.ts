import uPlot from 'uplot';
import { MINUTE, type TimeRange } from '../../workers/model/time';
import { themeValue } from '../ui/theme';
import { zone } from '../ui/zone';
import { shortTimeLabels, timeLabels } from './time-axis';
import type { AxisSetting, ValueAxis } from './value-axis';

const CHARACTER_WIDTH = 6.4;
/** Most labels fit in this width, so that the time axes of stacked panels line up. */
const LEAST_AXIS_WIDTH = 64;
/** Half of the widest time label, such as `14:05:00.250`, which may stand at the very end. */
const RIGHT_PADDING = 40;
/** A shorter drag, in pixels, is a click. */
const LEAST_DRAG = 6;

/** The labels along one side of a plot. The first of a plot's has the grid lines. */
export interface Ruler extends Pick<AxisSetting, 'side' | 'label'> {
  ticks: ValueAxis['ticks'];
}

/** The axes, the grid and the cursor. Reads the theme and the zone, so an effect follows both. */
export function plotOptions(
  range: TimeRange,
  rulers: readonly Ruler[],
  compact = false,
): Omit<uPlot.Options, 'width' | 'height'> {
  const inZone = zone();
  const span = range.end - range.start;
  const axis: uPlot.Axis = {
    stroke: themeValue('--text-muted'),
    font: `11px ${themeValue('--font')}`,
    grid: { stroke: themeValue('--grid'), width: 1 },
    ticks: { show: false },
    gap: 6,
  };
  const valueAxis = ({ ticks, side, label }: Ruler, index: number): uPlot.Axis => {
    const longest = side === 'hidden' ? 0 : Math.max(0, ...ticks.map((tick) => tick.label.length));
    return {
      ...axis,
      scale: 'y',
      side: side === 'right' ? 1 : 3,
      grid: { ...axis.grid, show: index === 0 },
      size: Math.max(
        compact ? 0 : LEAST_AXIS_WIDTH,
        Math.ceil(longest * CHARACTER_WIDTH) + (compact ? 18 : 12),
      ),
      splits: ticks.map(({ position }) => position),
      values: () => ticks.map((tick) => (side === 'hidden' ? '' : tick.label)),
      ...(label &&
        side !== 'hidden' && { label, labelFont: axis.font, labelSize: 18, labelGap: -2 }),
    };
  };
  const rightPadding = rulers.some(({ side }) => side === 'right')
    ? 0
    : RIGHT_PADDING / (compact ? 1.8 : 1);
  return {
    ms: 1,
    ...(inZone === 'utc' && { tzDate: (time) => uPlot.tzDate(new Date(time), 'Etc/UTC') }),
    padding: [compact ? 8 : 12, rightPadding, 0, 0],
    legend: { show: false },
    series: [{}, { paths: () => null, points: { show: false } }],
    scales: { x: { range: [range.start, range.end] }, y: { range: [0, 1] } },
    axes: [
      {
        ...axis,
        size: compact ? 22 : 40,
        // Hours and minutes are shorter than seconds or dates.
        space: span > 10 * MINUTE && span < 24 * 60 * MINUTE ? 60 : 88,
        lineGap: 1.3,
        values: (_plot, splits, _axis, _space, spacing) =>
          (compact ? shortTimeLabels : timeLabels)(splits, spacing, inZone),
      },
      ...rulers.map(valueAxis),
    ],
    cursor: {
      y: false,
      points: { show: false },
      drag: { x: true, y: false, setScale: false, dist: LEAST_DRAG },
      bind: { dblclick: () => null },
    },
  };
}

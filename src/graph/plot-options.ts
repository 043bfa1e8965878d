import uPlot from 'uplot';
import { MINUTE, type TimeRange } from '../../workers/model/time';
import { themeValue } from '../ui/theme';
import { zone } from '../ui/zone';
import { timeLabels } from './time-axis';
import type { ValueAxis } from './value-axis';

const CHARACTER_WIDTH = 6.4;
/** Most labels fit in this width, so that the time axes of stacked panels line up. */
const LEAST_AXIS_WIDTH = 64;
/** Half of the widest time label, such as `14:05:00.250`, which may stand at the very end. */
const RIGHT_PADDING = Math.ceil(6 * CHARACTER_WIDTH);
/** A shorter drag, in pixels, is a click. */
const LEAST_DRAG = 6;

/** The axes, the grid and the cursor. Reads the theme and the zone, so an effect follows both. */
export function plotOptions(
  range: TimeRange,
  ticks: ValueAxis['ticks'],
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
  const longestLabel = Math.max(0, ...ticks.map(({ label }) => label.length));
  return {
    ms: 1,
    ...(inZone === 'utc' && { tzDate: (time) => uPlot.tzDate(new Date(time), 'Etc/UTC') }),
    padding: [12, RIGHT_PADDING, 0, 0],
    legend: { show: false },
    series: [{}, { paths: () => null, points: { show: false } }],
    scales: { x: { range: [range.start, range.end] }, y: { range: [0, 1] } },
    axes: [
      {
        ...axis,
        size: 40,
        // Hours and minutes are shorter than seconds or dates.
        space: span > 10 * MINUTE && span < 24 * 60 * MINUTE ? 60 : 88,
        lineGap: 1.3,
        values: (_plot, splits, _axis, _space, spacing) => timeLabels(splits, spacing, inZone),
      },
      {
        ...axis,
        size: Math.max(LEAST_AXIS_WIDTH, Math.ceil(longestLabel * CHARACTER_WIDTH) + 12),
        splits: ticks.map(({ position }) => position),
        values: () => ticks.map(({ label }) => label),
      },
    ],
    cursor: {
      y: false,
      points: { show: false },
      drag: { x: true, y: false, setScale: false, dist: LEAST_DRAG },
      bind: { dblclick: () => null },
    },
  };
}

import type { ResultSeries } from '../../workers/model/result';
import { EVERY_SERIES, type Selection } from './selection';
import type { Unit } from './units';

export const DISPLAY_MODES = ['lines', 'stacked', 'heatmap', 'gauge'] as const;
type DisplayMode = (typeof DISPLAY_MODES)[number];

/** How many series a graph draws at first, and after each "Draw more". */
export const SERIES_LIMITS = [500, 2000, 5000];

/** How a result is drawn. */
export interface GraphView {
  mode: DisplayMode;
  log: boolean;
  fromZero: boolean;
  /** Guessed from the query when undefined. */
  unit?: Unit;
  /** Names series by a template such as `{{job}} on {{instance}}`. */
  legend: string;
  selection: Selection;
  limit: number;
}

export const DEFAULT_VIEW: GraphView = {
  mode: 'lines',
  log: false,
  fromZero: false,
  unit: undefined,
  legend: '',
  selection: EVERY_SERIES,
  limit: SERIES_LIMITS[0],
};

export const hasOneAxis = (mode: DisplayMode) => mode === 'heatmap' || mode === 'gauge';

/** Only a heatmap can show a result that is all histograms. */
export function modeFor(series: readonly ResultSeries[], chosen: DisplayMode): DisplayMode {
  return series.length > 0 && series.every(({ times }) => times.length === 0) ? 'heatmap' : chosen;
}

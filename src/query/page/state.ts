import { DEFAULT_VIEW, type GraphView } from '../../graph/view';
import type { Sort } from '../../ui/SortHeader';
import type { Timing } from '../time/step';
import { LAST_HOUR } from '../time/window';

export type PanelTab = 'graph' | 'table' | 'explain';

export interface PanelState {
  /** As typed, with its variables. */
  query: string;
  /** A second query, for the graph's right axis. It is empty while it is being written. */
  rightQuery?: string;
  tab: PanelTab;
  view: GraphView;
  /** Set when the panel does not follow the page's time range. */
  timing?: Timing;
  /** When the table is evaluated; by default, at the end of the range. */
  moment?: number;
  sort?: Sort;
}

export interface ExplorerState {
  timing: Timing;
  /** Never empty. */
  panels: PanelState[];
  variables: ReadonlyMap<string, string>;
  /** Milliseconds between automatic runs. */
  refresh?: number;
}

export const MOST_PANELS = 50;
export const DEFAULT_TIMING: Timing = { window: LAST_HOUR, resolution: 'medium' };

export function newPanel(query = ''): PanelState {
  return { query, tab: 'graph', view: DEFAULT_VIEW };
}

// What the page may import from this folder. Only the dashboards screen loads it.
export { describeCause } from './cause';
export { ALL, GRID_COLUMNS, type Dashboard, type Link } from './dashboard';
export type * from './display/display';
export { scalesOf, spellNumber } from './display/units';
export { compareCells } from './frames/frame';
export { placedPanels } from './placed';
export type { PanelOutcome, PanelState } from './run-panel';
export type { Timing } from './steps';
export type { VariableState } from './variables/resolve';
export type { DashboardView, PlacedLayout, PlacedPanel, PlacedSection } from './view';

// What the engine loads on first use.
export { findDashboards } from './file/find';
export { readDashboard, readFiles } from './file/read';
export { runPanel } from './run-panel';
export { viewDashboard } from './view';

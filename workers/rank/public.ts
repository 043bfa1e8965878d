export type { Change, Ranking } from './changes';
export { sentenceOf } from './finding';
export type { Glance } from './glance';
export { MOST_LINES, QUANTILES, queryFor, rateWindow, selectorOf, type Reading } from './queries';
export type { SharedLabel } from './shared-labels';
export type { Peak, Strip } from './strip';

// What the page may import from this folder. It loads with the page, so keep it light.
export type { MetricDifference, Pattern, SeriesDifference } from './all/findings';
export {
  allReportJson,
  allReportText,
  allVerdict,
  coveringTolerance,
  describeCounts,
  describeFailures,
  describePattern,
  type AllReport,
} from './all/report';
export {
  DEFAULT_CRITERIA,
  EXACT_CRITERIA,
  SIDES,
  readQueryList,
  readTolerance,
  writeQueryList,
  type Both,
  type Cause,
  type Comparison,
  type Criteria,
  type ListEntry,
  type Outcome,
  type SeriesComparison,
  type SeriesStatus,
  type Side,
} from './comparison';
export {
  describeCause,
  describeNote,
  describePoint,
  describeStatus,
  describeValue,
  listVerdict,
  openSuggestions,
  type Wording,
  verdict,
} from './describe';
export { differenceOf, sizesOf } from './points';
export { aboutSides, sideNames } from './refs';
export { reportJson, reportText, tellingFirst, type Report } from './report';

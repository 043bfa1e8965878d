// What the page may import from this folder. It loads with the page, so keep it light.
export type { Destination, Fate, FiredAlert, Notification, Replay } from './alertmanager/report';
export { describeHindrance, EXPIRED, formatAlert, pathTo, REASONS } from './alertmanager/wording';
export type { RuleChange } from './file/edit';
export { joinRuleTexts } from './file/join';
export type { AlertRow, RuleDetail, RuleOutcome, RulesReport, Spell, Tally } from './report';
export { ALERT_NAME, type Definition } from './rule';

import { locate, type Remark } from '../model/remark';
import type { Task } from '../model/task';
import type { TimeRange } from '../model/time';
import { historyOf, type HistoryRequest } from './alertmanager/history';
import { chooseRule, detailOf, type Focus } from './detail';
import { metricsOf } from './expression';
import { readRules, type Language } from './file/read-rules';
import { countSeries, outcomeOf } from './outcome';
import type { RulesReport } from './report';
import { ALERTS, ALERTS_FOR_STATE, type Rule } from './rule';
import { runnersOf, type Evaluator, type Ground, type Ran } from './run/run';
import { findInputs } from './run/stages';

export interface TrialRequest {
  text: string;
  /** What to evaluate on a server. A database is evaluated over all of its data. */
  range?: TimeRange;
  focus?: Focus;
  /**
   * Asks for every alert that fired, and for its replay if there is a plain configuration. On a
   * database, `start` may begin the evaluation before the data, and `end` end it anywhere.
   */
  history?: HistoryRequest & Partial<TimeRange>;
}

interface Setting extends Language {
  /** Undefined when there is no data. */
  ground?: Ground;
  /** The metrics that the data has of itself, where that is known. */
  metrics?: readonly string[];
}

/** Reads and evaluates a rule file. Nothing is written: `runners` hold the output. */
export async function tryRules(
  evaluator: Evaluator,
  { text, focus, history }: TrialRequest,
  setting: Setting,
  task: Task,
) {
  const { ground, isServer, metrics } = setting;
  const { rules, remarks } = readRules(text, setting);
  const inputs = findInputs(rules, setting.dialect);
  // A server cannot be shown the output of a rule, so there each alert stands alone.
  const runnable = rules.filter(({ definition }) => !isServer || definition.kind === 'alert');
  const ran = ground
    ? await evaluator.run(runnable, isServer ? new Map() : inputs, ground, task)
    : new Map<Rule, Ran>();

  const recorded = rules.flatMap(({ definition: { kind, name } }) =>
    kind === 'record' ? name : [],
  );
  const known = new Set([...(metrics ?? []), ...recorded, ALERTS, ALERTS_FOR_STATE]);
  const missingFrom = ({ expr }: Rule) =>
    metrics && expr ? metricsOf(expr).filter((name) => !known.has(name)) : [];
  const outcomes = rules.map((rule) => outcomeOf(rule, ran.get(rule), missingFrom(rule)));
  for (const { failure, evaluated, span } of outcomes) {
    if (failure)
      remarks.push({ severity: evaluated ? 'warning' : 'error', message: failure, span });
  }
  remarks.push(...cautions(runnable, inputs, setting));
  const runners = runnersOf(rules.map((rule) => ran.get(rule)));
  const report: RulesReport = {
    remarks: locate(text, remarks),
    rules: outcomes,
    range: ground?.range,
    series: countSeries(runners),
  };

  if (history) {
    report.history = await historyOf(runners, history, ground?.range.end ?? 0, task);
  }
  const chosen = focus && chooseRule(outcomes, focus);
  if (focus && ground && chosen !== undefined) {
    const rule = rules[chosen];
    const readsOutput = rule.definition.kind === 'record' || Boolean(inputs.get(rule)?.length);
    const detail = await detailOf(rule, ran.get(rule), ground.sourceWith(runners), focus, task);
    report.detail = { ...detail, needsRecorded: readsOutput && !isServer };
  }
  return { report, runners };
}

/** Where a rule runs, but not on quite what its author would think. */
function cautions(rules: readonly Rule[], inputs: Map<Rule, Rule[]>, setting: Setting): Remark[] {
  const stored = new Set(setting.metrics);
  return rules.flatMap((rule) => {
    const { kind, name } = rule.definition;
    const warn = (message: string): Remark[] => [{ severity: 'warning', message, span: rule.span }];
    if (kind === 'record' && stored.has(name)) {
      return warn(
        `The data already has ${name}, so recorded samples are mixed with those. Rename the rule to keep them apart.`,
      );
    }
    const recorded =
      setting.isServer && inputs.get(rule)?.find((r) => r.definition.kind === 'record');
    if (!recorded) return [];
    return warn(
      `Nothing is recorded on a server, so this sees ${recorded.definition.name} only if the server already has it.`,
    );
  });
}

import { isKind, messageOf } from '../model/errors';
import { formatLabels, METRIC_NAME } from '../model/labels';
import type { Task } from '../model/task';
import type { TimeRange } from '../model/time';
import { readRules, type Language } from './file/read-rules';
import { outcomeOf, rowsOf } from './outcome';
import { locate, type RuleDetail, type RulesReport } from './report';
import type { Remark, Rule } from './rule';
import { runnersOf, type Evaluator, type Ground, type Ran } from './run/run';
import { withLabels } from './run/runner';
import { findInputs } from './run/stages';
import { findThreshold } from './threshold';

/** Which rule to look at closely, and the steps of its graph. Without an id, the most telling. */
export interface Focus extends TimeRange {
  id?: string;
  step: number;
}

export interface Setting extends Language {
  /** Undefined when there is no data. */
  ground?: Ground;
  /** The metrics that the data has of itself, where that is known. */
  metrics?: readonly string[];
}

const MOST_GRAPHED = 100;

/** Reads and evaluates a rule file. Nothing is written: `runners` hold the output. */
export async function tryRules(
  evaluator: Evaluator,
  { text, focus }: { text: string; focus?: Focus },
  setting: Setting,
  task: Task,
) {
  const { ground, isServer } = setting;
  const { rules, remarks } = readRules(text, setting);
  const inputs = findInputs(rules, setting.dialect);
  // A server cannot be shown the output of a rule, so there each alert stands alone.
  const runnable = rules.filter(({ definition }) => !isServer || definition.kind === 'alert');
  const ran = ground
    ? await evaluator.run(runnable, isServer ? new Map() : inputs, ground, task)
    : new Map<Rule, Ran>();

  const outcomes = rules.map((rule) => outcomeOf(rule, ran.get(rule)));
  for (const { failure, evaluated, span } of outcomes) {
    if (failure)
      remarks.push({ severity: evaluated ? 'warning' : 'error', message: failure, span });
  }
  remarks.push(...cautions(runnable, inputs, setting));
  const runners = runnersOf(rules.map((rule) => ran.get(rule)));
  const written = runners.flatMap(({ tracks }) =>
    [...tracks].filter(([, { length }]) => length > 0),
  );
  const report: RulesReport = {
    remarks: locate(text, remarks),
    rules: outcomes,
    range: ground?.range,
    series: new Set(written.map(([key]) => key)).size,
  };

  const chosen = [
    outcomes.findIndex(({ id }) => id === focus?.id),
    outcomes.findIndex(({ tally }) => tally.firings > 0),
    outcomes.findIndex(({ definition }) => definition.kind === 'alert'),
    0,
  ].find((index) => index in rules);
  if (focus && ground && chosen !== undefined) {
    const rule = rules[chosen];
    const { query, threshold } = subjectOf(rule);
    const { start, end, step } = focus;
    const graph = await ground
      .sourceWith(runners)
      .queryRange({ query, start, end, step }, { signal: task.signal })
      .then(
        ({ series }) => ({ series: series.slice(0, MOST_GRAPHED), total: series.length }),
        (error: unknown) => {
          if (isKind(error, 'canceled') || isKind(error, 'damaged')) throw error;
          return { series: [], total: 0, failure: messageOf(error) };
        },
      );
    const readsOutput = rule.definition.kind === 'record' || Boolean(inputs.get(rule)?.length);
    report.detail = {
      id: rule.id,
      rows: rowsOf(rule, ran.get(rule)),
      query,
      needsRecorded: readsOutput && !isServer,
      threshold,
      graph: { start, end, step, ...graph },
    };
  }
  return { report, runners };

  function subjectOf({ definition, expr }: Rule): Pick<RuleDetail, 'query' | 'threshold'> {
    const { kind, name, labels, query } = definition;
    if (kind === 'record' && !isServer) {
      return { query: formatLabels(withLabels({ [METRIC_NAME]: name }, labels)) };
    }
    const found = kind === 'alert' && expr && findThreshold(expr);
    if (!found) return { query: query.trim() };
    const { op, value, subject } = found;
    return { query: query.slice(subject.span.from, subject.span.to), threshold: { op, value } };
  }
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

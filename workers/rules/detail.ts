import { isKind, messageOf } from '../model/errors';
import { formatLabels, labelsKey, METRIC_NAME } from '../model/labels';
import type { ResultSeries } from '../model/result';
import type { Task } from '../model/task';
import type { TimeRange } from '../model/time';
import { findThreshold } from './expression';
import { alertsOf, rowsOf } from './outcome';
import type { RuleDetail, RuleOutcome } from './report';
import type { Rule } from './rule';
import type { Querier } from './run/ask';
import type { Ran } from './run/run';
import { withLabels } from './run/runner';

/** Which rule to look at closely, and the steps of its graph. */
export interface Focus extends TimeRange {
  id?: string;
  step: number;
}

const MOST_GRAPHED = 100;

/** The place of the rule that was asked for, or else of the most telling one. */
export function chooseRule(outcomes: readonly RuleOutcome[], wanted: Focus): number | undefined {
  const preferences: ((outcome: RuleOutcome) => boolean)[] = [
    ({ id }) => id === wanted.id,
    ({ tally }) => tally.firings > 0,
    ({ definition, missing }) => definition.kind === 'alert' && missing.length === 0,
    () => true,
  ];
  return preferences.map((suits) => outcomes.findIndex(suits)).find((place) => place >= 0);
}

export async function detailOf(
  rule: Rule,
  ran: Ran | undefined,
  source: Querier,
  { start, end, step }: Focus,
  { signal }: Task,
): Promise<Omit<RuleDetail, 'needsRecorded'>> {
  const subject = subjectOf(rule, ran);
  const found = await source
    .queryRange({ query: subject.query, start, end, step }, { signal })
    .then(
      ({ series }) => ({ series: mostTelling(series, ran), total: series.length }),
      (error: unknown) => {
        if (isKind(error, 'canceled') || isKind(error, 'damaged')) throw error;
        return { series: [], total: 0, failure: messageOf(error) };
      },
    );
  return {
    id: rule.id,
    rows: rowsOf(rule, ran),
    ...subject,
    graph: { start, end, step, ...found },
  };
}

function subjectOf(
  { definition, expr }: Rule,
  ran: Ran | undefined,
): Pick<RuleDetail, 'query' | 'threshold'> {
  const { kind, name, labels, query } = definition;
  if (kind === 'record' && ran)
    return { query: formatLabels(withLabels({ [METRIC_NAME]: name }, labels)) };
  const found = kind === 'alert' && expr && findThreshold(expr);
  if (!found) return { query: query.trim() };
  const { op, value, subject } = found;
  return { query: query.slice(subject.span.from, subject.span.to), threshold: { op, value } };
}

/** Where not all series can be drawn, those that alerted come first. */
function mostTelling(series: ResultSeries[], ran: Ran | undefined): ResultSeries[] {
  if (series.length <= MOST_GRAPHED) return series;
  const keys = new Set(alertsOf(ran).map(({ subject }) => labelsKey(subject.labels)));
  const alerted = new Set(series.filter(({ labels }) => keys.has(labelsKey(labels))));
  return [...alerted, ...series.filter((one) => !alerted.has(one))].slice(0, MOST_GRAPHED);
}

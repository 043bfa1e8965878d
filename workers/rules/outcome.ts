import { plural } from '../model/counts';
import { compareLabels } from '../model/labels';
import { formatIsoTime } from '../model/time';
import type { AlertRow, AlertState, RuleOutcome, Spell, Tally } from './report';
import type { Rule } from './rule';
import { Alerter, type Alert } from './run/alerter';
import type { Ran } from './run/run';
import type { Runner } from './run/runner';
import { compileTemplate } from './template/template';

/** A timeline gets this many label sets. All of them count towards the totals. */
const MOST_ROWS = 1000;

export function alertsOf(ran: Ran | undefined): Alert[] {
  const all = ran instanceof Alerter ? [...ran.alerts.values()] : [];
  return all.filter(({ spells }) => spells.length > 0);
}

type Summary = Pick<RuleOutcome, 'series' | 'tally' | 'overview'>;

/** An edit leaves most runners as they were, and they may hold very many spells. */
const summaries = new WeakMap<Runner, Summary>();

/** `ran` is undefined for a rule that there was nothing to evaluate on. */
export function outcomeOf(rule: Rule, ran: Ran | undefined, missing: string[]): RuleOutcome {
  const { id, span, group, definition } = rule;
  const evaluated = typeof ran === 'object';
  const summary = evaluated ? summarize(ran) : { series: 0, tally: tallyOf([]), overview: [] };
  const failure = failureOf(ran);
  return { id, span, group: group.name, definition, evaluated, missing, failure, ...summary };
}

function summarize(runner: Runner): Summary {
  const known = summaries.get(runner);
  if (known) return known;
  const alerts = alertsOf(runner);
  const spells = alerts.flatMap((alert) => alert.spells);
  const summary = {
    series: runner instanceof Alerter ? alerts.length : countSeries([runner]),
    tally: tallyOf(alerts),
    overview: [...unite(spells, 'pending'), ...unite(spells, 'firing')],
  };
  summaries.set(runner, summary);
  return summary;
}

/** The distinct series that rules wrote. Only rules of one name can share any. */
export function countSeries(runners: readonly Runner[]): number {
  const byName = new Map<string, Runner[]>();
  let count = 0;
  for (const runner of runners) {
    const namesakes = byName.get(runner.definition.name) ?? [];
    runner.tracks.forEach(({ length }, key) => {
      if (length > 0 && !namesakes.some(({ tracks }) => tracks.get(key)?.length)) count++;
    });
    byName.set(runner.definition.name, [...namesakes, runner]);
  }
  return count;
}

export function rowsOf({ annotations }: Rule, ran: Ran | undefined): AlertRow[] {
  const templates = annotations.map(([name, text]) => [name, compileTemplate(text)] as const);
  return alertsOf(ran)
    .map((alert) => ({ alert, tally: tallyOf([alert]) }))
    .sort(
      (a, b) =>
        b.tally.firingTime - a.tally.firingTime ||
        b.tally.firings - a.tally.firings ||
        compareLabels(a.alert.labels, b.alert.labels),
    )
    .slice(0, MOST_ROWS)
    .map(({ alert, tally }) => ({
      ...tally,
      labels: alert.labels,
      spells: alert.spells.map(({ subject, ...spell }) => ({
        ...spell,
        value: subject.value,
        annotations: templates.map(([name, { expand }]) => [name, expand(subject)] as const),
      })),
    }));
}

function failureOf(ran: Ran | undefined): string | undefined {
  if (typeof ran !== 'object') return ran;
  if (!ran.failures) return undefined;
  const { count, firstTime, message } = ran.failures;
  const time = formatIsoTime(firstTime);
  return `${plural(count, 'evaluation')} failed, the first at ${time}: ${message.replace(/\.$/, '')}.`;
}

function tallyOf(alerts: readonly Alert[]): Tally {
  const tally = { firings: 0, firingTime: 0, nearMisses: 0, pendingTime: 0 };
  for (const { spells } of alerts) {
    spells.forEach(({ state, start, end, ongoing }, i) => {
      tally[state === 'firing' ? 'firingTime' : 'pendingTime'] += end - start;
      if (state === 'firing') tally.firings++;
      else if (!ongoing && spells.at(i + 1)?.start !== end) tally.nearMisses++;
    });
  }
  return tally;
}

function unite(spells: readonly Spell[], state: AlertState): Spell[] {
  const united: Spell[] = [];
  const inState = spells.filter((spell) => spell.state === state);
  for (const { start, end } of inState.sort((a, b) => a.start - b.start)) {
    const last = united.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else united.push({ state, start, end });
  }
  return united;
}

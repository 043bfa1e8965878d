import { plural } from '../model/counts';
import { compareLabels } from '../model/labels';
import type { AlertRow, AlertState, RuleOutcome, Spell, Tally } from './report';
import type { Rule } from './rule';
import { Alerter, type Alert } from './run/alerter';
import type { Ran } from './run/run';
import { compileTemplate } from './template/template';

/** A timeline gets this many label sets. All of them count towards the totals. */
const MOST_ROWS = 1000;

export function alertsOf(ran: Ran | undefined): Alert[] {
  const all = ran instanceof Alerter ? [...ran.alerts.values()] : [];
  return all.filter(({ spells }) => spells.length > 0);
}

/** `ran` is undefined for a rule that there was nothing to evaluate on. */
export function outcomeOf(
  { id, span, group, definition }: Rule,
  ran: Ran | undefined,
  missing: string[],
): RuleOutcome {
  const alerts = alertsOf(ran);
  const spells = alerts.flatMap((alert) => alert.spells);
  const tracks = typeof ran === 'object' ? [...ran.tracks.values()] : [];
  return {
    id,
    span,
    group: group.name,
    definition,
    evaluated: typeof ran === 'object',
    missing,
    failure: failureOf(ran),
    series: definition.kind === 'alert' ? alerts.length : tracks.filter((t) => t.length > 0).length,
    tally: tallyOf(alerts),
    overview: [...unite(spells, 'pending'), ...unite(spells, 'firing')],
  };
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
  const time = new Date(firstTime).toISOString().replace('.000', '');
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

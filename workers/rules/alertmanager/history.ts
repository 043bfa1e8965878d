import { isKind } from '../../model/errors';
import { compareLabels } from '../../model/labels';
import type { Task } from '../../model/task';
import { Alerter } from '../run/alerter';
import type { Runner } from '../run/runner';
import { checkConfig, type CheckedConfig } from './open';
import { replay } from './replay';
import type { FiredAlert, Firing, Replay } from './report';

/** The alerts that fired, and what an Alertmanager would have made of them. */
export interface History extends Omit<CheckedConfig, 'config'> {
  /** In order of their labels. */
  alerts: FiredAlert[];
  /** Absent without a configuration that can run. */
  replay?: Replay;
  /** Why a sound configuration has no replay. */
  failure?: string;
}

export async function historyOf(
  runners: readonly Runner[],
  configText: string | undefined,
  end: number,
  { signal }: Task,
): Promise<History> {
  const alerts = firedAlerts(runners);
  if (configText === undefined) return { alerts, remarks: [] };
  const { config, ...checked } = checkConfig(configText);
  try {
    return { alerts, ...checked, replay: config && (await replay(config, alerts, end, signal)) };
  } catch (error) {
    if (!isKind(error, 'limit')) throw error;
    return { alerts, ...checked, failure: error.message };
  }
}

/** Alertmanager knows an alert by its labels, so what two rules fire under the same ones is joined. */
function firedAlerts(runners: readonly Runner[]): FiredAlert[] {
  const all = new Map<string, FiredAlert>();
  for (const runner of runners) {
    // Spells go by the time of the query, which lies behind the clock by the offset.
    const { queryOffset } = runner.definition;
    for (const [key, { labels, spells }] of runner instanceof Alerter ? runner.alerts : []) {
      for (const { state, start, end, ongoing } of spells) {
        if (state !== 'firing') continue;
        const alert = all.get(key) ?? { labels, firings: [] };
        alert.firings.push({ start: start + queryOffset, end: end + queryOffset, ongoing });
        all.set(key, alert);
      }
    }
  }
  return [...all.values()]
    .map(({ labels, firings }) => ({ labels, firings: join(firings) }))
    .sort((a, b) => compareLabels(a.labels, b.labels));
}

function join(firings: Firing[]): Firing[] {
  const joined: Firing[] = [];
  for (const firing of firings.sort((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && (last.ongoing || firing.start <= last.end)) {
      last.end = Math.max(last.end, firing.end);
      last.ongoing ||= firing.ongoing;
    } else joined.push(firing);
  }
  return joined;
}

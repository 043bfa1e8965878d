import { isKind } from '../../model/errors';
import type { Task } from '../../model/task';
import type { Runner } from '../run/runner';
import { checkConfig, type CheckedConfig } from './open';
import { replay } from './replay';
import type { FiredAlert, Replay } from './report';
import { parseExternalLabels, sentAlerts } from './sending';

export interface HistoryRequest {
  /** A plain configuration. */
  alertmanager?: string;
  /** Prometheus's, as `cluster=prod, region=eu`. */
  externalLabels?: string;
}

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
  { alertmanager, externalLabels = '' }: HistoryRequest,
  end: number,
  { signal }: Task,
): Promise<History> {
  const { config, ...checked }: CheckedConfig =
    alertmanager === undefined ? { remarks: [] } : checkConfig(alertmanager);
  try {
    const alerts = sentAlerts(runners, {
      end,
      externalLabels: parseExternalLabels(externalLabels),
    });
    return { alerts, ...checked, replay: config && (await replay(config, alerts, end, signal)) };
  } catch (error) {
    if (!isKind(error, 'limit') && !isKind(error, 'input')) throw error;
    return { alerts: [], ...checked, failure: error.message };
  }
}

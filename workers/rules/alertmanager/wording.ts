import { formatLabels, labelValue, withoutLabels, type Labels } from '../../model/labels';
import { ALERT_NAME } from '../rule';
import type { FiredAlert, Hindrance, Notification, RouteOutcome } from './report';

/** `ManyErrors{job="api"}` */
export function formatAlert(labels: Labels): string {
  const others = formatLabels(withoutLabels(labels, [ALERT_NAME]));
  return labelValue(labels, ALERT_NAME) + (others === '{}' ? '' : others);
}

/** From the root down. */
export function pathTo(routes: readonly RouteOutcome[], index: number): RouteOutcome[] {
  const { parent } = routes[index];
  return [...(parent === undefined ? [] : pathTo(routes, parent)), routes[index]];
}

export const REASONS: Record<Notification['reason'], string> = {
  first: 'first notification',
  new: 'new alerts added',
  'some-resolved': 'some alerts resolved',
  'all-resolved': 'all alerts resolved',
  repeat: 'repeat interval elapsed',
};

export const EXPIRED = 'expired while its rule failed';

/** Why a firing was not announced, as the end of a sentence. */
export function describeHindrance(
  hindrance: Hindrance | undefined,
  alerts: readonly FiredAlert[],
): string {
  switch (hindrance?.kind) {
    case 'inhibited':
      return `inhibited by ${formatAlert(alerts[hindrance.by].labels)}`;
    case 'muted':
      return `muted by the interval "${hindrance.interval}"`;
    case 'inactive':
      return `outside the active interval "${hindrance.intervals.join('" and "')}"`;
    case 'brief':
      return `resolved within ${hindrance.within}`;
    case 'known':
      return 'taken for the firing before it, whose end was never sent';
    case 'no-integration':
      return 'the receiver has no integration';
    case undefined:
      return 'still waiting for its flush when the data ends';
  }
}

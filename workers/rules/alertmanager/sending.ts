import { firstWhere } from '../../model/bisect';
import { FerulaError, isKind } from '../../model/errors';
import { compareLabels, labelsKey, type Labels } from '../../model/labels';
import { MINUTE } from '../../model/time';
import type { Spell } from '../report';
import { Alerter } from '../run/alerter';
import { withLabels, type Runner } from '../run/runner';
import { parseUtf8 } from './matchers';
import type { FiredAlert, Firing } from './report';

/** How long Prometheus goes on sending an alert that has resolved. */
const RESOLVED_RETENTION = 15 * MINUTE;

interface Prometheus {
  /** No evaluation is later. */
  end: number;
  externalLabels: Labels;
  resendDelay?: number;
}

/** Reads `cluster=prod, region="eu west"`, or throws an `input` error. */
export function parseExternalLabels(text: string): Labels {
  try {
    const pairs = parseUtf8(text);
    if (pairs.every(({ op }) => op === '=')) {
      return withLabels(
        {},
        pairs.map(({ name, value }) => [name, value]),
      );
    }
  } catch (error) {
    if (!isKind(error, 'input')) throw error;
  }
  throw new FerulaError('input', 'Write external labels as cluster=prod, region="eu west".');
}

/**
 * The alerts as Alertmanager hears of them, in order of their labels. It knows an alert by those,
 * so what two rules fire under the same ones is joined.
 */
export function sentAlerts(runners: readonly Runner[], prometheus: Prometheus): FiredAlert[] {
  const all = new Map<string, { labels: Labels; firings: Firing[][] }>();
  for (const runner of runners) {
    if (!(runner instanceof Alerter)) continue;
    const send = senderOf(runner, prometheus);
    for (const { labels: own, spells } of runner.alerts.values()) {
      const firings = spells.flatMap((spell, i) =>
        spell.state === 'firing' ? send(spells, i) : [],
      );
      if (firings.length === 0) continue;
      const labels = withLabels(prometheus.externalLabels, Object.entries(own));
      const key = labelsKey(labels);
      const alert = all.get(key) ?? { labels, firings: [] };
      alert.firings.push(firings);
      all.set(key, alert);
    }
  }
  return [...all.values()]
    .map(({ labels, firings }) => ({ labels, firings: join(firings.flat()) }))
    .sort((a, b) => compareLabels(a.labels, b.labels));
}

/**
 * Gives what Alertmanager makes of one firing spell. Prometheus sends it again and again, each time
 * good for a while, but sends nothing after an evaluation that fails.
 */
function senderOf({ definition, outages }: Runner, { end, resendDelay = MINUTE }: Prometheus) {
  const { interval, queryOffset } = definition;
  const period = (Math.floor(resendDelay / interval) + 1) * interval;
  const validity = 4 * Math.max(resendDelay, interval);
  // Spells go by the time of the query, which lies behind the clock by the offset.
  const clock = (time: number) => time + queryOffset;
  const outageAfter = (time: number) =>
    outages.at(firstWhere(0, outages.length, (i) => outages[i].end > time));

  /** The first evaluation from this one on that succeeds. */
  function nextSuccess(time: number): number {
    const outage = outageAfter(time);
    return outage && outage.start <= time ? outage.end : time;
  }

  /** The sends of a resolved alert from `first` on. They stop when it is pending or firing again. */
  function resends(first: number, resolvedAt: number, next = Infinity): number[] {
    const last = Math.min(resolvedAt + RESOLVED_RETENTION, next - 1, end);
    const times: number[] = [];
    for (let time = nextSuccess(first); time <= last; time = nextSuccess(time + period)) {
      times.push(clock(time));
    }
    return times;
  }

  return (spells: readonly Spell[], index: number): Firing[] => {
    const spell = spells[index];
    const next = spells.at(index + 1);
    const over = spell.ongoing ? end + 1 : spell.end;
    const startsAt = clock(spell.start);
    const firings: Firing[] = [];
    const close = (start: number, time: number, more: Partial<Firing>) =>
      firings.push({ start: clock(start), startsAt, end: clock(time), ...more });

    let [heard, sent] = [spell.start, spell.start];
    for (;;) {
      const calmUntil = Math.min(outageAfter(sent)?.start ?? Infinity, over);
      sent += Math.floor((calmUntil - 1 - sent) / period) * period;
      const again = nextSuccess(sent + period);
      if (again >= over) break;
      if (again > sent + validity) {
        close(heard, sent + validity, { expired: true });
        heard = again;
      }
      sent = again;
    }

    const expiry = sent + validity;
    if (!spell.ongoing && nextSuccess(over) === over) {
      const expired = expiry < over;
      const resent = resends(expired ? over : over + period, over, next?.start);
      close(heard, Math.min(expiry, over), { expired, resent });
      return firings;
    }
    // Its end was never sent: it has not come, or going over the group's limit made Prometheus forget it.
    const refiring = next?.state === 'pending' ? spells.at(index + 2) : next;
    if (refiring?.state === 'firing' && refiring.start <= expiry) close(heard, refiring.start, {});
    else if (expiry <= end) close(heard, expiry, { expired: true });
    else close(heard, spell.end, { ongoing: true });
    return firings;
  };
}

function join(firings: Firing[]): Firing[] {
  const joined: Firing[] = [];
  for (const firing of firings.sort((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (!last || (!last.ongoing && last.end < firing.start)) {
      if (last) last.resent &&= last.resent.filter((time) => time < firing.start);
      joined.push(firing);
    } else if (firing.ongoing || (!last.ongoing && firing.end > last.end)) {
      joined[joined.length - 1] = { ...firing, start: last.start, startsAt: last.startsAt };
    }
  }
  return joined;
}

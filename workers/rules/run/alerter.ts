import { formatLabels, labelsKey, METRIC_NAME, type Labels } from '../../model/labels';
import type { AlertState, Spell } from '../report';
import { ALERT_NAME, ALERT_STATE, ALERTS, ALERTS_FOR_STATE } from '../rule';
import type { Subject } from '../template/pipeline';
import { compileTemplate } from '../template/template';
import { Runner, withLabels, type Point } from './runner';
import type { Track } from './track';

/** One label set of an alerting rule, through all of its spells. */
export interface Alert {
  labels: Labels;
  spells: (Spell & { subject: Subject })[];
  /** The last evaluation whose answer held it, and the sample there. */
  seen: number;
  subject: Subject;
  tracks: Partial<Record<AlertState | 'since', Track>>;
}

interface Activity {
  since: number;
  spell?: Spell;
  /** The first evaluation without it, while `keep_firing_for` holds it. */
  missedSince?: number;
}

type Target = (value: number) => Alert;

/** An alerting rule: Prometheus's state machine. */
export class Alerter extends Runner<Target> {
  readonly alerts = new Map<string, Alert>();
  private readonly active = new Map<Alert, Activity>();
  private readonly templates = this.definition.labels.map(
    ([name, text]) => [name, compileTemplate(text)] as const,
  );

  protected targetOf(labels: Labels): Target {
    // A label that shows the value makes another alert of each value, as it does in Prometheus.
    const varies = this.templates.some(([, { readsValue }]) => readsValue);
    let alert: Alert | undefined;
    return (value) => {
      const subject = { labels, value };
      if (!alert || varies) alert = this.alertOf(subject);
      alert.subject = subject;
      return alert;
    };
  }

  protected evaluate(time: number, points: readonly Point<Target>[]): Track[] | string {
    const present = points.map(({ target, value }) => target(value));
    for (const alert of present) {
      if (alert.seen === time) {
        return `several series become the alert ${formatLabels(alert.labels)}. Keep a label that tells them apart`;
      }
      alert.seen = time;
    }
    for (const alert of present)
      if (!this.active.has(alert)) this.active.set(alert, { since: time });
    for (const [alert, activity] of this.active) {
      if (alert.seen === time) activity.missedSince = undefined;
      else if (!this.keepsFiring(activity, time)) this.resolve(alert, activity, time);
    }

    const { limit } = this.definition;
    const count = this.active.size;
    if (limit > 0 && count > limit) {
      for (const [alert, activity] of this.active) this.resolve(alert, activity, time);
      return `${count} alerts exceed the group's limit of ${limit}`;
    }
    const written: Track[] = [];
    for (const [alert, activity] of this.active)
      written.push(...this.advance(alert, activity, time));
    return written;
  }

  private keepsFiring(activity: Activity, time: number): boolean {
    if (activity.spell?.state !== 'firing') return false;
    return time - (activity.missedSince ??= time) < this.definition.keepFiringFor;
  }

  private resolve(alert: Alert, { spell }: Activity, time: number): void {
    if (spell) close(spell, time);
    this.active.delete(alert);
  }

  private advance(alert: Alert, activity: Activity, time: number): Track[] {
    const state = time - activity.since >= this.definition.for ? 'firing' : 'pending';
    if (activity.spell?.state === state) activity.spell.end = time;
    else {
      if (activity.spell) close(activity.spell, time);
      const spell = {
        state,
        start: time,
        end: time,
        ongoing: true,
        subject: alert.subject,
      } as const;
      alert.spells.push(spell);
      activity.spell = spell;
    }
    const { labels, tracks } = alert;
    const current = (tracks[state] ??= this.trackOf({
      ...labels,
      [METRIC_NAME]: ALERTS,
      [ALERT_STATE]: state,
    }));
    const since = (tracks.since ??= this.trackOf({ ...labels, [METRIC_NAME]: ALERTS_FOR_STATE }));
    current.add(time, 1);
    // The value goes by the clock, which runs ahead of the query by the offset.
    since.add(time, Math.floor((activity.since + this.definition.queryOffset) / 1000));
    return [current, since];
  }

  private alertOf(subject: Subject): Alert {
    const labels = withLabels(subject.labels, [
      [METRIC_NAME, ''],
      ...this.templates.map(([name, { expand }]) => [name, expand(subject)] as const),
      [ALERT_NAME, this.definition.name],
    ]);
    const key = labelsKey(labels);
    const alert = this.alerts.get(key) ?? { labels, spells: [], seen: NaN, subject, tracks: {} };
    this.alerts.set(key, alert);
    return alert;
  }
}

function close(spell: Spell, time: number): void {
  spell.end = time;
  spell.ongoing = false;
}

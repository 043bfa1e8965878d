import type { Labels } from '../../model/labels';
import { HOUR, MINUTE } from '../../model/time';
import type { Route } from './config';
import type { Integration } from './receivers';
import type { Fate, Hindrance, Notification } from './report';
import { momentIn, type Moment, type Timeline } from './timeline';

/** One firing of an alert on one route. */
export interface Member {
  alert: number;
  startsAt: number;
  end: number;
  inhibitors: readonly Timeline<number>[];
  /** As of the last look at `inhibitors`. */
  inhibition: Moment<number>;
  fate: Fate;
}

/** When each member reaches its group: once to fire, and again at each resending of its end. */
export interface Arrivals {
  times: number[];
  members: Member[];
}

function inOrder({ times, members }: Arrivals): Arrivals {
  // Of what arrives together, one that fires begins the group, and so gives it its wait.
  const isResent = (i: number) => Number(members[i].end <= times[i]);
  const order = times
    .map((_, i) => i)
    .sort((a, b) => times[a] - times[b] || isResent(a) - isResent(b));
  return { times: order.map((i) => times[i]), members: order.map((i) => members[i]) };
}

const RETENTION = 120 * HOUR;
/** An entry that has expired is discarded by the next maintenance, and this is the longest wait. */
const MAINTENANCE = 15 * MINUTE;

const BRIEF = {
  group_wait: { kind: 'brief', within: 'group_wait' },
  group_interval: { kind: 'brief', within: 'group_interval' },
} as const;
const NONE: ReadonlySet<number> = new Set();
const setOf = (alerts: readonly number[]) => (alerts.length > 0 ? new Set(alerts) : NONE);

/** What a receiver's integrations with one `send_resolved` were last told of a group. */
export class Log {
  time = -Infinity;
  private expiry = -Infinity;
  private firing = NONE;
  private resolved = NONE;

  private constructor(
    readonly sendResolved: boolean,
    readonly integrations: string[],
  ) {}

  static for(integrations: readonly Integration[]): Log[] {
    return [true, false].flatMap((wanted) => {
      const alike = integrations.filter(({ sendResolved }) => sendResolved === wanted);
      return alike.length > 0
        ? new Log(
            wanted,
            alike.map(({ kind }) => kind),
          )
        : [];
    });
  }

  /** Why a flush with these alerts makes a new entry, if it does. */
  update(now: number, firing: number[], resolved: number[], repeatInterval: number) {
    if (now >= this.expiry) this.firing = NONE;
    const reason = this.reasonFor(firing, resolved, this.time < now - repeatInterval);
    if (!reason) return undefined;
    this.time = now;
    this.expiry = now + Math.min(2 * repeatInterval, RETENTION) + MAINTENANCE;
    if (reason !== 'repeat' || firing.length < this.firing.size) this.firing = setOf(firing);
    this.resolved = setOf(resolved);
    return reason;
  }

  /** When a group that stays as it is must be told again. */
  repeatsAt(repeatInterval: number): number {
    return Math.min(this.time + repeatInterval + 1, this.expiry);
  }

  private reasonFor(
    firing: number[],
    resolved: number[],
    isDue: boolean,
  ): Notification['reason'] | undefined {
    const wasFiring = this.firing.size > 0;
    if (firing.some((alert) => !this.firing.has(alert))) return wasFiring ? 'new' : 'first';
    if (firing.length === 0) return wasFiring ? 'all-resolved' : undefined;
    if (this.sendResolved && resolved.some((alert) => !this.resolved.has(alert))) {
      return 'some-resolved';
    }
    return isDue ? 'repeat' : undefined;
  }
}

/** The alerts that one route groups together, through all the times that the group ends and begins. */
export class Group {
  /** The time of the next flush. */
  due = Infinity;
  readonly members = new Map<number, Member>();
  private arrived = 0;
  private waitsFor: 'group_wait' | 'group_interval' = 'group_wait';
  private readonly arrivals: Arrivals;

  constructor(
    private readonly route: Route,
    private readonly labels: Labels,
    arrivals: Arrivals,
    private readonly logs: readonly Log[],
    private readonly mutingAt: (time: number) => Moment<Hindrance>,
  ) {
    this.arrivals = inOrder(arrivals);
    this.awaitFirst();
  }

  /**
   * Flushes at `due`, and moves that on. What happens at the very time of a flush is seen by it.
   * Flushes that can change nothing are passed over, unless another group writes to the logs too.
   */
  flush(sharesLogs: boolean): Notification | undefined {
    const now = this.due;
    const { repeatInterval, groupInterval } = this.route;
    this.admit(now);
    const muting = this.mutingAt(now);
    let change = Math.min(muting.until, this.nextArrival());
    const firing: Member[] = [];
    const resolved: number[] = [];
    for (const member of this.members.values()) {
      if (member.inhibition.until <= now) member.inhibition = momentIn(member.inhibitors, now);
      const { value: by, until } = member.inhibition;
      const hindrance: Hindrance | undefined =
        by === undefined ? muting.value : { kind: 'inhibited', by };
      if (member.end <= now) {
        this.release(member);
        if (!hindrance) resolved.push(member.alert);
        continue;
      }
      change = Math.min(change, member.end, until);
      if (hindrance) hinder(member, hindrance);
      else firing.push(member);
    }

    const notification =
      firing.length + resolved.length > 0 ? this.notify(now, firing, resolved) : undefined;
    for (const log of firing.length > 0 ? this.logs : []) {
      change = Math.min(change, log.repeatsAt(repeatInterval));
    }
    const flushes = sharesLogs ? 1 : Math.max(1, Math.ceil((change - now) / groupInterval));
    this.due = now + flushes * groupInterval;
    this.waitsFor = 'group_interval';
    if (this.members.size === 0) this.awaitFirst();
    return notification;
  }

  private awaitFirst(): void {
    const start = this.nextArrival();
    const startsAt = this.arrivals.members.at(this.arrived)?.startsAt ?? start;
    const { groupWait } = this.route;
    this.due = startsAt + groupWait < start ? start : start + groupWait;
    this.waitsFor = 'group_wait';
  }

  private nextArrival(): number {
    return this.arrived < this.arrivals.times.length ? this.arrivals.times[this.arrived] : Infinity;
  }

  private admit(now: number): void {
    while (this.nextArrival() <= now) {
      const member = this.arrivals.members[this.arrived++];
      const earlier = this.members.get(member.alert);
      if (earlier) this.release(earlier);
      this.members.set(member.alert, member);
    }
  }

  private release(member: Member): void {
    hinder(member, BRIEF[this.waitsFor]);
    this.members.delete(member.alert);
  }

  private notify(time: number, members: Member[], resolved: number[]): Notification | undefined {
    const { receiver, repeatInterval, index: route } = this.route;
    const firing = members.map(({ alert }) => alert);
    let sent: Notification | undefined;
    for (const log of this.logs) {
      const reason = log.update(time, firing, resolved, repeatInterval);
      if (!reason || (reason === 'all-resolved' && !log.sendResolved)) continue;
      sent ??= {
        time,
        receiver,
        integrations: [],
        route,
        groupLabels: this.labels,
        reason,
        firing,
        resolved: log.sendResolved ? resolved : [],
      };
      sent.integrations.push(...log.integrations);
    }
    // A group that shares the logs may just have sent it.
    const isTold = this.logs.some((log) => log.time === time);
    for (const member of members) {
      if (isTold) member.fate.toldAt ??= time;
      else hinder(member, { kind: 'known' });
    }
    return sent;
  }
}

function hinder({ fate }: Member, hindrance: Hindrance): void {
  if (fate.toldAt === undefined) fate.hindrance ??= hindrance;
}

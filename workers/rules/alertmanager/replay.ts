import { formatCount } from '../../model/counts';
import { FerulaError } from '../../model/errors';
import { labelsKey, labelValue, putLabel, type Labels } from '../../model/labels';
import { Pacer } from '../../model/task';
import type { TimeRange } from '../../model/time';
import { destinationsOf, type Config, type Route } from './config';
import { Group, Log, type Arrivals } from './group';
import { endOf, inhibitorsOf } from './inhibition';
import { formatMatchers } from './matchers';
import type { Destination, Fate, FiredAlert, Hindrance } from './report';
import type { Notification, Replay, RouteOutcome } from './report';
import { timelineOf, type TimeInterval } from './time-intervals';
import { momentIn, type Moment, type Timeline } from './timeline';

const MOST_NOTIFICATIONS = 500_000;
/** Alerts in all notifications together. */
const MOST_LISTED = 20_000_000;

/** The groups with one key and receiver, which only routes with equal matchers can make several. */
interface Peers {
  labels: Labels;
  receiver: string;
  arrivals: Map<Route, Arrivals>;
}

/**
 * What one Alertmanager, whose deliveries all succeed, would have sent up to `end`. The result
 * depends on the arguments alone; the function waits only so that it can be canceled.
 */
export async function replay(
  config: Config,
  alerts: readonly FiredAlert[],
  end: number,
  signal?: AbortSignal,
): Promise<Replay> {
  const pacer = new Pacer(signal);
  const { peers, destinations } = await dispatch(config, alerts, pacer);
  const start = alerts.reduce((least, { firings }) => Math.min(least, firings[0].start), end);
  const mutingOf = calendar({ start, end });
  const notifications: Notification[] = [];
  let listed = 0;
  for (const { labels, receiver, arrivals } of peers) {
    const logs = Log.for(config.receivers.get(receiver) ?? []);
    const groups = [...arrivals].map(
      ([route, arriving]) => new Group(route, labels, arriving, logs, mutingOf(route)),
    );
    while (logs.length > 0) {
      const group = groups.reduce((first, other) => (other.due < first.due ? other : first));
      if (group.due > end) break;
      const sent = group.flush(groups.length > 1);
      if (sent) {
        listed += sent.firing.length + sent.resolved.length;
        if (notifications.push(sent) > MOST_NOTIFICATIONS || listed > MOST_LISTED) throw tooMany();
      }
      if (pacer.spend(16 + group.members.size)) await pacer.pause();
    }
  }
  return {
    notifications: notifications.sort((a, b) => a.time - b.time || a.route - b.route),
    destinations,
    routes: outcomesOf(config.routes, destinations),
    receivers: [...config.receivers].map(([name, integrations]) => ({
      name,
      integrations: integrations.map(({ kind }) => kind),
    })),
  };
}

function tooMany(): FerulaError {
  const message = `There would be over ${formatCount(MOST_NOTIFICATIONS)} notifications, or ${formatCount(MOST_LISTED)} alerts in them. Lengthen repeat_interval or group_interval.`;
  return new FerulaError('limit', message);
}

/** Routes every alert, and sorts its firings into groups. */
async function dispatch(config: Config, alerts: readonly FiredAlert[], pacer: Pacer) {
  const rules = config.inhibitRules.map((rule) => inhibitorsOf(rule, alerts));
  const all = new Map<string, Peers>();
  const destinations: Destination[][] = [];
  await pacer.each(alerts.length, (alert) => {
    const { labels, firings } = alerts[alert];
    const inhibitors = rules.flatMap((rule) => rule(labels)).filter(({ length }) => length > 0);
    destinations[alert] = destinationsOf(config.routes[0], labels).map((route) => {
      const { receiver } = route;
      const groupLabels = groupLabelsOf(route, labels);
      const key = JSON.stringify([route.key, receiver, labelsKey(groupLabels)]);
      const peers: Peers = all.get(key) ?? { labels: groupLabels, receiver, arrivals: new Map() };
      const arrivals = peers.arrivals.get(route) ?? { times: [], members: [] };
      all.set(key, peers);
      peers.arrivals.set(route, arrivals);
      const discards = config.receivers.get(receiver)?.length === 0;
      const fates = firings.map((firing) => {
        const { start, startsAt = start, resent = [] } = firing;
        const end = endOf(firing);
        const fate: Fate = discards ? { hindrance: { kind: 'no-integration' } } : {};
        const member = { alert, startsAt, end, inhibitors, inhibition: { until: -Infinity }, fate };
        arrivals.times.push(start, ...resent);
        while (arrivals.members.length < arrivals.times.length) arrivals.members.push(member);
        return fate;
      });
      return { route: route.index, fates };
    });
  });
  return { peers: all.values(), destinations };
}

function groupLabelsOf({ groupBy }: Route, labels: Labels): Labels {
  if (groupBy === 'all') return labels;
  const kept: Record<string, string> = {};
  for (const name of groupBy) putLabel(kept, name, labelValue(labels, name));
  return kept;
}

/** Gives, for a route, what mutes it at a time. Each interval is laid over the range once. */
function calendar(range: TimeRange) {
  const known = new Map<TimeInterval, Timeline<string>[]>();
  function timelinesOf(interval: TimeInterval): Timeline<string>[] {
    const timelines = known.get(interval) ?? timelineOf(interval, range);
    known.set(interval, timelines);
    return timelines;
  }
  return (route: Route) => {
    const [mute, active] = [route.mute, route.active].map((list) => list.flatMap(timelinesOf));
    const inactive: Hindrance = {
      kind: 'inactive',
      intervals: route.active.map(({ name }) => name),
    };
    return (time: number): Moment<Hindrance> => {
      const { value: interval, until } = momentIn(mute, time);
      if (interval !== undefined) return { value: { kind: 'muted', interval }, until };
      if (route.active.length === 0) return { until };
      const open = momentIn(active, time);
      const value = open.value === undefined ? inactive : undefined;
      return { value, until: Math.min(until, open.until) };
    };
  };
}

function outcomesOf(routes: readonly Route[], destinations: Destination[][]): RouteOutcome[] {
  const outcomes: RouteOutcome[] = [];
  for (const { parent, matchers, receiver, continues, span } of routes) {
    const depth = parent ? outcomes[parent.index].depth + 1 : 0;
    const shown = { matchers: formatMatchers(matchers), receiver, continues, span };
    outcomes.push({ ...shown, parent: parent?.index, depth, reached: 0 });
  }
  for (const ends of destinations) {
    const passed = new Set<Route>();
    for (const { route } of ends) {
      for (let at: Route | undefined = routes[route]; at; at = at.parent) passed.add(at);
    }
    for (const { index } of passed) outcomes[index].reached++;
  }
  return outcomes;
}

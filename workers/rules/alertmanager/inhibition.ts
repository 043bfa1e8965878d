import { labelValue, type Labels } from '../../model/labels';
import type { InhibitRule } from './config';
import { matchAll } from './matchers';
import type { FiredAlert, Firing } from './report';
import { toTimeline, type Span, type Timeline } from './timeline';

export const endOf = ({ end, ongoing }: Firing): number => (ongoing ? Infinity : end);

/** Gives, for an alert's labels, when the rule inhibits it and by which alert. */
export function inhibitorsOf(
  { source, target, equal }: InhibitRule,
  alerts: readonly FiredAlert[],
): (labels: Labels) => Timeline<number>[] {
  const keyOf = (labels: Labels, isTwoSided: boolean) =>
    JSON.stringify([isTwoSided, ...equal.map((name) => labelValue(labels, name))]);
  const sources = new Map<string, Span<number>[]>();
  alerts.forEach(({ labels, firings }, value) => {
    if (!matchAll(source, labels)) return;
    const key = keyOf(labels, matchAll(target, labels));
    const spans = sources.get(key) ?? [];
    for (const firing of firings) spans.push({ start: firing.start, end: endOf(firing), value });
    sources.set(key, spans);
  });
  const timelines = new Map([...sources].map(([key, spans]) => [key, toTimeline(spans)]));

  return (labels) => {
    if (!matchAll(target, labels)) return [];
    // An alert that matches both sides is not inhibited by another such, itself included.
    const sides = matchAll(source, labels) ? [false] : [false, true];
    return sides.map((side) => timelines.get(keyOf(labels, side)) ?? []);
  };
}

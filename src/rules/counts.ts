import type { Replay } from '../../workers/rules/public';
import { formatCount, plural } from '../ui/format';

/** How many notifications each receiver gets. */
export type Counts = ReadonlyMap<string, number>;

const MOST_NAMED = 4;

export function countsOf({ notifications }: Replay): Counts {
  const counts = new Map<string, number>();
  for (const { receiver } of notifications) counts.set(receiver, (counts.get(receiver) ?? 0) + 1);
  return counts;
}

/** The receivers whose counts differ, the largest difference first. */
export function changesOf(now: Counts, before: Counts) {
  return [...new Set([...now.keys(), ...before.keys()])]
    .map((name) => ({ name, from: before.get(name) ?? 0, to: now.get(name) ?? 0 }))
    .filter(({ from, to }) => from !== to)
    .sort((a, b) => Math.abs(b.to - b.from) - Math.abs(a.to - a.from));
}

/** `4 notifications, 9 before: pager 7 → 2` */
export function describeCounts(now: Counts, before: Counts): string {
  const total = (counts: Counts) => [...counts.values()].reduce((sum, count) => sum + count, 0);
  const sum = plural(total(now), 'notification');
  const changes = changesOf(now, before);
  if (changes.length === 0) return now.size > 0 ? `${sum} to ${plural(now.size, 'receiver')}` : sum;
  const named = changes
    .slice(0, MOST_NAMED)
    .map(({ name, from, to }) => `${name} ${formatCount(from)} → ${formatCount(to)}`);
  if (changes.length > MOST_NAMED) named.push(`and ${changes.length - MOST_NAMED} more`);
  return `${sum}, ${formatCount(total(before))} before: ${named.join(', ')}`;
}

import { overlaps, type TimeRange } from '../../workers/model/time';

/** About the width of a timeline in pixels. */
const CELLS = 600;

/**
 * The spells in view, each with its place along the timeline. One that would be hidden behind the
 * last of its state is left out, so that a flapping alert costs no more than the pixels that it has.
 */
export function barsOf<S extends TimeRange & { state: string }>(
  spells: readonly S[],
  view: TimeRange,
) {
  const share = (time: number) =>
    Math.min(1, Math.max(0, (time - view.start) / (view.end - view.start)));
  const covered: Partial<Record<string, number>> = {};
  return spells.flatMap((spell) => {
    const [from, to] = [share(spell.start), share(spell.end)];
    if (!overlaps(spell, view) || to <= (covered[spell.state] ?? -1)) return [];
    covered[spell.state] = Math.max(to, from + 2 / CELLS);
    return { spell, style: { left: `${100 * from}%`, width: `${100 * (to - from)}%` } };
  });
}

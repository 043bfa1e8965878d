import type { DataSpan } from '../model/source';
import { YEAR, type TimeRange } from '../model/time';

/** Rows that lie close together in time. */
export interface Era extends TimeRange {
  rows: number;
}

/** Rows further apart than this do not belong in one graph. */
const ERA_GAP = 3 * YEAR;

export function erasOf(times: Float64Array, { start, end }: TimeRange): Era[] {
  if (end - start <= ERA_GAP) return [{ start, end, rows: times.length }];
  const years = new Map<number, Era>();
  for (const time of times) {
    const year = Math.floor(time / YEAR);
    const era = years.get(year);
    if (era) absorb(era, { start: time, end: time, rows: 1 });
    else years.set(year, { start: time, end: time, rows: 1 });
  }
  return joinEras([...years.values()]);
}

function absorb(era: Era, other: Era): void {
  era.start = Math.min(era.start, other.start);
  era.end = Math.max(era.end, other.end);
  era.rows += other.rows;
}

export function joinEras(eras: readonly Era[]): Era[] {
  const joined: Era[] = [];
  for (const era of eras.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && era.start - last.end <= ERA_GAP) absorb(last, era);
    else joined.push({ ...era });
  }
  return joined;
}

/** The bulk is the era with most rows; one that ends by 1971, as zero times do, comes last. */
export function spanOf(eras: readonly Era[]): DataSpan | undefined {
  const joined = joinEras(eras);
  if (joined.length === 0) return undefined;
  const plausible = joined.filter((era) => era.end > YEAR);
  const { start, end } = (plausible.length > 0 ? plausible : joined).reduce((best, era) =>
    era.rows >= best.rows ? era : best,
  );
  return { start: joined[0].start, end: joined[joined.length - 1].end, bulk: { start, end } };
}

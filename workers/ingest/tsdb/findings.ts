import { plural } from '../../model/counts';
import type { TimeRange } from '../../model/time';

const LISTED = 50;

/** A count of things, and the times that they cover. */
export class Tally implements TimeRange {
  count = 0;
  start = Infinity;
  end = -Infinity;

  add(start: number, end = start, count = 1): void {
    this.count += count;
    if (start < this.start) this.start = start;
    if (end > this.end) this.end = end;
  }
}

/** ` between A and B`, or as much of that as is known. */
export function between({ start, end }: Partial<TimeRange> = {}): string {
  const [from, to] = [start, end].map((time) =>
    new Date(time ?? NaN).toJSON()?.replace('.000', ''),
  );
  if (from && to) return ` between ${from} and ${to}`;
  return from ? ` after ${from}` : to ? ` before ${to}` : '';
}

/** What the report says of one data folder. */
export class Findings {
  /** What was lost or could not be read. */
  readonly warnings: string[] = [];
  /** What was read, and what was left out with no loss. */
  readonly notes: string[] = [];

  list(): { warnings: string[]; notes: string[] } {
    const cut = (all: string[]) =>
      all.length > LISTED
        ? [...all.slice(0, LISTED), `And ${plural(all.length - LISTED, 'more finding')}.`]
        : all;
    return { warnings: cut(this.warnings), notes: cut(this.notes) };
  }
}

import { firstWhere } from '../../model/bisect';

/** From `start` up to, but not including, `end`. */
export interface Span<T> {
  start: number;
  end: number;
  value: T;
}

/** Spans in order of time that do not overlap. */
export type Timeline<T> = readonly Span<T>[];

/** What holds at a time, and when that may next change. */
export interface Moment<T> {
  value?: T;
  until: number;
}

/** Where spans overlap, the one that began first holds. */
export function toTimeline<T>(spans: readonly Span<T>[]): Timeline<T> {
  let covered = -Infinity;
  return spans
    .toSorted((a, b) => a.start - b.start)
    .flatMap(({ start, end, value }) => {
      if (end <= covered) return [];
      const span = { start: Math.max(start, covered), end, value };
      covered = end;
      return span;
    });
}

/** The value of the first timeline that has one at this time. */
export function momentIn<T>(timelines: readonly Timeline<T>[], time: number): Moment<T> {
  let until = Infinity;
  for (const spans of timelines) {
    const span = spans.at(firstWhere(0, spans.length, (i) => spans[i].end > time));
    if (span && span.start <= time) return { value: span.value, until: span.end };
    until = Math.min(until, span?.start ?? Infinity);
  }
  return { until };
}

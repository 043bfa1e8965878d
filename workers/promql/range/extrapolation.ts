import type { Dialect } from '../dialect';

/** Which of `rate`, `increase` and `delta` is meant. */
export interface ChangeKind {
  counter: boolean;
  perSecond: boolean;
}

/** How far to extrapolate toward an edge: all the way if it is about one gap off, else half a gap. */
export function limitToGap(distance: number, gap: number): number {
  return distance >= gap * 1.1 ? gap / 2 : distance;
}

/** As `limitToGap` for the left edge, stopping where a counter would have been zero. */
export function limitToZero(dialect: Dialect, distance: number, gap: number, toZero: number) {
  if (!dialect.zeroClampLast) return limitToGap(toZero < distance ? toZero : distance, gap);
  const limited = limitToGap(distance, gap);
  return toZero < limited ? toZero : limited;
}

/** The seconds from a counter's first sample back to zero, at its slope. Infinite if it never was. */
export function secondsToZero(span: number, firstValue: number, change: number): number {
  return change > 0 && firstValue >= 0 ? span * (firstValue / change) : Infinity;
}

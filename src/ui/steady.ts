import { createMemo, type Accessor } from 'solid-js';

/** Compares plain data, as the `equals` of a signal. */
export function sameData(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** A memo of plain data that tells its readers only when the content changes. */
export function createSteady<T>(compute: () => T): Accessor<T> {
  return createMemo(compute, undefined, { equals: sameData });
}

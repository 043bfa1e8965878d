/** Which series are drawn: only those listed, or all but those. */
export interface Selection {
  only: boolean;
  ids: readonly string[];
}

export const EVERY_SERIES: Selection = { only: false, ids: [] };

/** The series to draw. A selection that leaves none was made for another result, and is ignored. */
export function selected<T extends { id: string }>(
  series: readonly T[],
  selection: Selection,
): readonly T[] {
  const ids = new Set(selection.ids);
  const kept = series.filter(({ id }) => ids.has(id) === selection.only);
  return kept.length > 0 ? kept : series;
}

/** Shows one series alone, or all of them when it is alone already. */
export function isolate(selection: Selection, id: string): Selection {
  const alone = selection.only && selection.ids.length === 1 && selection.ids[0] === id;
  return alone ? EVERY_SERIES : { only: true, ids: [id] };
}

/** Shows or hides one series, and leaves the others as they are. */
export function toggle({ only, ids }: Selection, id: string): Selection {
  const next = ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id];
  return next.length > 0 ? { only, ids: next } : EVERY_SERIES;
}

export function sameSelection(a: Selection, b: Selection): boolean {
  return a.only === b.only && a.ids.join() === b.ids.join();
}

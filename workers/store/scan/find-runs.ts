import { labelValue } from '../../model/labels';
import type { Predicate } from '../../model/predicate';
import type { LabelFilter } from '../../model/scan';
import type { StoreSettings } from '../../model/schema';
import type { Pacer } from '../../model/task';
import type { TimeRange } from '../../model/time';
import type { Part } from '../part/part';
import { FieldFragment } from './field-fragment';
import { runPicker } from './pick-runs';
import type { Found } from './run-source';

export interface Selection {
  filters: readonly LabelFilter[];
  range: TimeRange;
  settings: StoreSettings;
}

/** Reads no more of a part than the index asks for, and finds the runs that match. */
export async function findRuns(
  closed: Part,
  candidates: readonly number[],
  { filters, range, settings }: Selection,
  pacer: Pacer,
): Promise<{ found: Found[]; fragmentsRead: number }> {
  const { tags, fields } = closed.descriptor;
  const labelsOf = (field: number) => fields[field].labels ?? {};
  // A label comes from the field if it has one of that name, otherwise from the tags.
  const onTag = (field: number, { name }: LabelFilter) =>
    tags.includes(name) && !Object.hasOwn(labelsOf(field), name);
  const wanted = candidates.filter((field) =>
    filters.every((f) => onTag(field, f) || f.matches(labelValue(labelsOf(field), f.name))),
  );
  if (wanted.length === 0) return { found: [], fragmentsRead: 0 };

  const part = await closed.open();
  const onTags = filters.filter((filter) => wanted.every((field) => onTag(field, filter)));
  const kept = part.keep(predicateOf(onTags), range, settings);
  const chunks = wanted.map((field) => part.fieldChunks(field, kept));
  const fragments = new Set(chunks.flat().map(({ fragment }) => fragment));
  const bytes = await part.load([
    ...[...fragments].flatMap((fragment) => [part.runsChunk(fragment), part.timesChunk(fragment)]),
    ...chunks.flat().map(({ chunk }) => chunk),
  ]);

  const pick = runPicker(
    part,
    filters.filter(({ name }) => tags.includes(name)),
    range,
  );
  const found: Found[] = [];
  for (const [i, field] of wanted.entries()) {
    for (const { fragment, chunk } of chunks[i]) {
      if (pacer.due()) await pacer.pause();
      found.push(...pick(new FieldFragment(part, labelsOf(field), fragment, chunk, bytes)));
    }
  }
  return { found, fragmentsRead: fragments.size };
}

/** The filters as a condition on tags. A label called `time` is not the column of that name. */
export function predicateOf(filters: readonly LabelFilter[]): Predicate {
  const operands = filters
    .filter(({ name }) => name !== 'time')
    .map((filter): Predicate => ({ kind: 'text', column: filter.name, filter }));
  return { kind: 'and', operands };
}

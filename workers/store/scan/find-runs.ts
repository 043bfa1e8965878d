import { labelValue } from '../../model/labels';
import type { Predicate } from '../../model/predicate';
import type { LabelFilter } from '../../model/scan';
import type { StoreSettings } from '../../model/schema';
import type { Pacer } from '../../model/task';
import type { TimeRange } from '../../model/time';
import { lowerBound, sequence } from '../batch/order';
import { readRuns, type Runs } from '../part/chunks';
import type { OpenPart, Part } from '../part/part';
import { FieldFragment } from './field-fragment';

/** The runs of one field in one fragment that a selector picked. */
export interface Found {
  source: FieldFragment;
  runs: Uint32Array;
}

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
  const operands = filters
    .filter((filter) => wanted.every((field) => onTag(field, filter)))
    .map((filter): Predicate => ({ kind: 'text', column: filter.name, filter }))
    .filter((leaf) => 'column' in leaf && leaf.column !== 'time');
  const kept = part.keep({ kind: 'and', operands }, range, settings);
  const chunks = wanted.map((field) => part.fieldChunks(field, kept));
  const fragments = new Set(chunks.flat().map(({ fragment }) => fragment));
  const bytes = await part.load([
    ...[...fragments].flatMap((fragment) => [part.runsChunk(fragment), part.timesChunk(fragment)]),
    ...chunks.flat().map(({ chunk }) => chunk),
  ]);

  const tests = filters.map((filter) => tagTest(part, filter));
  const found: Found[] = [];
  for (const [i, field] of wanted.entries()) {
    for (const { fragment, chunk } of chunks[i]) {
      if (pacer.due()) await pacer.pause();
      const runs = cachedRuns(part, fragment, bytes(part.runsChunk(fragment)));
      let matching = sequence(runs.starts.length - 1);
      filters.forEach((filter, f) => {
        if (onTag(field, filter)) matching = tests[f](runs, matching);
      });
      if (matching.length === 0) continue;
      const times = bytes(part.timesChunk(fragment));
      const source = new FieldFragment(
        part,
        labelsOf(field),
        fragment,
        runs,
        chunk,
        bytes(chunk),
        times,
      );
      matching = withSamples(source, matching, range);
      if (matching.length > 0) found.push({ source, runs: matching });
    }
  }
  return { found, fragmentsRead: fragments.size };
}

function cachedRuns(part: OpenPart, fragment: number, bytes: Uint8Array): Runs {
  const slot = part.slot<Runs>(part.runsChunk(fragment));
  const cached = slot.get();
  if (cached) return cached;
  const runs = readRuns(bytes, part.descriptor.tags.length);
  return part.cache.fill(slot, runs, (runs.starts.byteLength + 200) * (runs.codes.length + 1));
}

/** Narrows a list of runs in place. The filter runs once for each distinct value that is met. */
function tagTest(part: OpenPart, filter: LabelFilter) {
  const tag = part.descriptor.tags.indexOf(filter.name);
  const dictionary = part.header.dictionaries[tag] ?? [];
  const [FAILS, PASSES] = [1, 2];
  const outcomes = new Uint8Array(dictionary.length);
  return (runs: Runs, list: Uint32Array): Uint32Array => {
    const codes = runs.codes[tag];
    let kept = 0;
    for (let i = 0; i < list.length; i++) {
      const code = codes[list[i]];
      outcomes[code] ||= filter.matches(dictionary[code]) ? PASSES : FAILS;
      if (outcomes[code] === PASSES) list[kept++] = list[i];
    }
    return kept === list.length ? list : list.subarray(0, kept);
  };
}

/** Narrows a list of runs, in place, to those with a sample in the range. */
function withSamples(source: FieldFragment, list: Uint32Array, range: TimeRange): Uint32Array {
  const { header } = source.part;
  const { start, end } = range;
  const covered = start <= header.starts[source.fragment] && header.ends[source.fragment] <= end;
  if (covered && source.dense) return list;
  const { starts, times, tidy } = source.block();
  let kept = 0;
  for (let i = 0; i < list.length; i++) {
    const to = starts[list[i] + 1];
    let at = starts[list[i]];
    if (tidy) at = lowerBound(times, start, at, to);
    else while (at < to && (times[at] < start || times[at] > end)) at++;
    if (at < to && times[at] <= end) list[kept++] = list[i];
  }
  return kept === list.length ? list : list.subarray(0, kept);
}

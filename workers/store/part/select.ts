import { testOnce } from '../../index/dictionary';
import { free } from '../../model/free';
import { labelValue, type Labels } from '../../model/labels';
import type { Predicate } from '../../model/predicate';
import type { TagColumn } from '../../model/rows';
import type { LabelFilter } from '../../model/scan';
import type { Pacer } from '../../model/task';
import type { TimeRange } from '../../model/time';
import { lowerBound, rankCodes, sequence } from '../batch/order';
import { setsOfColumns } from '../labels/label-sets';
import type { Found, PartScan, Selection } from '../scan/run-source';
import { FieldFragment } from './field-fragment';
import type { OpenPart, RowPart } from './part';

interface Picked {
  fragment: FieldFragment;
  runs: Uint32Array;
}

/** Reads no more of a part than the index asks for, and finds the runs of these fields that match. */
export async function scanRowPart(
  closed: RowPart,
  candidates: readonly number[],
  { filters, range, settings }: Selection,
  pacer: Pacer,
): Promise<PartScan> {
  const { tags, fields, fragments: fragmentsTotal } = closed.descriptor;
  const labelsOf = (field: number) => fields[field].labels ?? {};
  // A label comes from the field if it has one of that name, otherwise from the tags.
  const onTag = (field: number, { name }: LabelFilter) =>
    tags.includes(name) && !Object.hasOwn(labelsOf(field), name);
  const wanted = candidates.filter((field) =>
    filters.every((f) => onTag(field, f) || f.matches(labelValue(labelsOf(field), f.name))),
  );
  if (wanted.length === 0) return { found: [], fragmentsRead: 0, fragmentsTotal };

  const part = await closed.open();
  const onTags = filters.filter((filter) => wanted.every((field) => onTag(field, filter)));
  const kept = part.keep(predicateOf(onTags), range, settings);
  const chunks = wanted.map((field) => part.fieldChunks(field, kept));
  const fragments = new Set(chunks.flat().map(({ fragment }) => fragment));
  const bytes = await part.load([
    ...[...fragments].flatMap((fragment) => [part.runsChunk(fragment), part.timesChunk(fragment)]),
    ...chunks.flat().map(({ chunk }) => chunk),
  ]);

  const tests = filters
    .filter(({ name }) => tags.includes(name))
    .map((filter) => ({ filter, narrow: tagTest(part, filter) }));
  const found: Found[] = [];
  for (const [i, field] of wanted.entries()) {
    const own = tests.filter(({ filter }) => onTag(field, filter));
    const picked: Picked[] = [];
    for (const { fragment: number, chunk } of chunks[i]) {
      if (pacer.due()) await pacer.pause();
      const fragment = new FieldFragment(part, number, chunk, bytes);
      let runs = sequence(fragment.runCount);
      for (const { narrow } of own) runs = narrow(fragment, runs);
      if (runs.length > 0) runs = fragment.withSamples(runs, range);
      if (runs.length > 0) picked.push({ fragment, runs });
    }
    if (picked.length > 0) found.push(foundIn(part, labelsOf(field), picked, range));
  }
  return { found, fragmentsRead: fragments.size, fragmentsTotal };
}

/** The filters as a condition on tags. A label called `time` is not the column of that name. */
function predicateOf(filters: readonly LabelFilter[]): Predicate {
  const operands = filters
    .filter(({ name }) => name !== 'time')
    .map((filter): Predicate => ({ kind: 'text', column: filter.name, filter }));
  return { kind: 'and', operands };
}

/** Narrows a list of runs in place. */
function tagTest(part: OpenPart, filter: LabelFilter) {
  const tag = part.tags.indexOf(filter.name);
  const passes = testOnce(part.dictionaries[tag], filter);
  return (fragment: FieldFragment, list: Uint32Array): Uint32Array => {
    const codes = fragment.codes[tag];
    let kept = 0;
    for (let i = 0; i < list.length; i++) if (passes(codes[list[i]])) list[kept++] = list[i];
    return list.subarray(0, kept);
  };
}

function foundIn(part: OpenPart, own: Labels, picked: readonly Picked[], range: TimeRange): Found {
  const firsts = new Uint32Array(picked.length + 1);
  picked.forEach(({ runs }, i) => (firsts[i + 1] = firsts[i] + runs.length));
  const count = firsts[picked.length];
  const ones = new Uint32Array(count).fill(1);
  const columns = Object.entries(own).map(([name, value]): TagColumn => ({
    name,
    values: ['', value],
    codes: ones,
  }));
  part.tags.forEach((name, tag) => {
    if (Object.hasOwn(own, name)) return;
    const codes = new Uint32Array(count);
    picked.forEach(({ fragment, runs }, i) => {
      const all = fragment.codes[tag];
      for (let j = 0, at = firsts[i]; j < runs.length; j++) codes[at++] = all[runs[j]];
    });
    columns.push(narrowed({ name, values: part.dictionaries[tag], codes }));
  });
  const labels = setsOfColumns(columns, count);
  for (const codes of new Set(columns.map(({ codes }) => codes))) free(codes);

  let latest: Float64Array = new Float64Array(0);
  let i = 0;
  const run = (number: number) => {
    if (number < firsts[i] || number >= firsts[i + 1]) i = lowerBound(firsts, number + 1) - 1;
    const read = picked[i].fragment.run(picked[i].runs[number - firsts[i]], range, latest);
    latest = read.times;
    return read;
  };
  const source = { run, measurements: () => [part.descriptor.measurement] };
  return { labels, isOrdered: false, source };
}

/** Drops the values that no code uses where those are most, so that no later step pays for them. */
function narrowed(column: TagColumn): TagColumn {
  if (column.values.length <= 2 * column.codes.length) return column;
  const { codes, distinct } = rankCodes(column.codes, column.values.length);
  const values = Array.from(distinct, (code) => column.values[code]);
  if (distinct[0] === 0) return { ...column, values, codes };
  return { ...column, values: ['', ...values], codes: codes.map((code) => code + 1) };
}

import { KeyCondition } from '../../index/key-condition';
import { leavesOf } from '../../index/leaves';
import type { Predicate } from '../../model/predicate';
import { TIME_COLUMN } from '../../model/rows';
import type { Pacer } from '../../model/task';
import type { TimeRange } from '../../model/time';
import { concatField, type FieldStretch } from '../batch/concat';
import { rankCodes, takeCodes } from '../batch/order';
import { groupsOf } from '../batch/radix';
import { sortBatch } from '../batch/sort';
import type { StoredBatch } from '../batch/values';
import { codeIn, columnsOfSets, countOf, findName, labelsOf, pickSets } from '../labels/label-sets';
import type { RowRead } from '../read-rows';
import type { Cut, OpenSeriesPart } from './open-part';
import type { SeriesPart } from './part';
import { matchingMetrics } from './select';
import { spelledOut } from './values';

/** A batch ends with the first tag set that takes it past either. */
const BATCH_VALUES = 262_144;
const BATCH_TAG_SETS = 2048;

/** Plans to read the rows of a measurement whose tags the predicate does not rule out. */
export async function planSeriesRows(
  part: SeriesPart,
  measurement: string,
  predicate: Predicate,
  range: TimeRange,
): Promise<RowRead> {
  const open = await part.open();
  const { metricStarts, fieldOf, tagsOf } = open.header;
  const { rows, start, end, tags } = part.holding(measurement);
  const [first, last] = part.fieldsOf(measurement);
  const mayMatch = tagTest(open, tags, predicate);
  const picked: number[] = [];
  const kept: number[] = [];
  let [fragments, latest, series] = [0, -1, 0];
  for (const metric of matchingMetrics(part, [], measurement)) {
    for (let own = metricStarts[metric]; own < metricStarts[metric + 1]; own++) {
      if (fieldOf[own] < first || fieldOf[own] >= last) continue;
      series++;
      if (open.fragmentOf[own] !== latest) fragments++;
      latest = open.fragmentOf[own];
      if (!open.mayReach(own, range) || !mayMatch(tagsOf[own])) continue;
      picked.push(own);
      if (kept.at(-1) !== fragments - 1) kept.push(fragments - 1);
    }
  }
  return {
    ...{ rows, fragments, start, end, kept, rowsRead: (rows * picked.length) / series },
    batches(slice, pacer) {
      const both = {
        start: Math.max(range.start, slice.start),
        end: Math.min(range.end, slice.end),
      };
      return batchesOf(part, open, measurement, new Uint32Array(picked), both, pacer);
    },
  };
}

function tagTest(
  { header: { sets } }: OpenSeriesPart,
  tags: readonly string[],
  predicate: Predicate,
) {
  const asked = new Set(leavesOf(predicate).map(({ column }) => column));
  const keys = tags
    .filter((name) => asked.has(name) && name !== TIME_COLUMN)
    .map((name) => ({ name, position: findName(sets, name) }))
    .map((key) => ({ ...key, dictionary: sets.dictionaries[key.position] }));
  const condition = new KeyCondition(predicate, keys);
  return (set: number) => {
    const codes = keys.map(({ position }) => codeIn(sets, set, position));
    return condition.judge(codes.map((code) => ({ low: code, high: code }))).canBeTrue;
  };
}

/** Turns series back into sorted rows. All the fields of a tag set come in one batch. */
async function* batchesOf(
  part: SeriesPart,
  open: OpenSeriesPart,
  measurement: string,
  picked: Uint32Array,
  range: TimeRange,
  pacer: Pacer,
): AsyncGenerator<StoredBatch> {
  const { sets, tagsOf, timelineOf, lengths } = open.header;
  const { codes, distinct } = rankCodes(takeCodes(tagsOf, picked), countOf(sets));
  const { order, starts } = groupsOf({ codes, size: distinct.length });
  const series = takeCodes(picked, order);
  for (let from = 0, to = 0; from < distinct.length; from = to) {
    const most = Math.min(from + BATCH_TAG_SETS, distinct.length);
    for (let values = 0; to < most && values < BATCH_VALUES; to++) {
      for (let i = starts[to]; i < starts[to + 1]; i++) values += lengths[timelineOf[series[i]]];
    }
    const rows = await rowsOf(part, open, series.subarray(starts[from], starts[to]), range);
    const tags = columnsOfSets(pickSets(sets, distinct.subarray(from, to)));
    const { database } = part.descriptor;
    const batch = { database, measurement, tagSetCount: to - from, tags, ...rows };
    if (batch.times.length > 0) yield sortBatch(batch, undefined, pacer);
  }
}

/** The series come tag set by tag set. Those with the same tags and timeline share their rows. */
async function rowsOf(
  part: SeriesPart,
  open: OpenSeriesPart,
  series: Uint32Array,
  range: TimeRange,
) {
  const { header } = open;
  const loaded = await open.load(series);
  const stretches = new Map<number, FieldStretch[]>();
  const runs: { tagSet: number; firstRow: number; cut: Cut }[] = [];
  const firstRows = new Map<number, number>();
  let [tagSet, count] = [-1, 0];
  series.forEach((own, i) => {
    if (i === 0 || header.tagsOf[own] !== header.tagsOf[series[i - 1]]) {
      tagSet++;
      firstRows.clear();
    }
    const cut = open.cut(own, range, loaded);
    if (cut.from === cut.to) return;
    const firstRow = firstRows.get(header.timelineOf[own]) ?? count;
    if (firstRow === count) {
      firstRows.set(header.timelineOf[own], firstRow);
      runs.push({ tagSet, firstRow, cut });
      count += cut.to - cut.from;
    }
    const field = header.fieldOf[own];
    const values = spelledOut(open.values(own, loaded), cut.from, cut.to);
    const list = stretches.get(field) ?? [];
    stretches.set(field, list);
    list.push({ field: { ...part.field(field), ...values }, firstRow });
  });

  const [tagSets, times] = [new Uint32Array(count), new Float64Array(count)];
  const nanos = runs.some(({ cut }) => cut.nanos) ? new Uint32Array(count) : undefined;
  for (const { tagSet: own, firstRow, cut } of runs) {
    tagSets.fill(own, firstRow, firstRow + cut.times.length);
    times.set(cut.times, firstRow);
    if (cut.nanos) nanos?.set(cut.nanos, firstRow);
  }
  const fields = [...stretches]
    .sort(([a], [b]) => a - b)
    .map(([field, list]) => ({
      ...concatField(list, count),
      labels: labelsOf(header.sets, header.labelsOf[field]),
    }));
  return { tagSets, times, nanos, fields };
}

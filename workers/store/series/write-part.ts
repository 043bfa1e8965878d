import { METRIC_NAME } from '../../model/labels';
import type { Pacer } from '../../model/task';
import type { StreamWriter } from '../../persist/blob-stream';
import { takeCodes } from '../batch/order';
import { groupsOf } from '../batch/radix';
import { ByteWriter } from '../codec/bytes';
import { writeNumbers } from '../codec/numbers';
import { erasOf, joinEras } from '../eras';
import { codeIn, findName, pickSets } from '../labels/label-sets';
import { sortSets } from '../labels/sort-sets';
import { writeField, writeTimes, type Times } from '../part/chunks';
import type { BuiltSeries } from './builder';
import { describeSeries } from './describe';
import { encodeDirectory } from './directory';
import { CONSTANT, PLAIN, WITH_EXTRAS, writeHeader } from './header';
import type { SeriesDescriptor } from './part';
import { hasExtras } from './values';

/** Appends series, of which there must be some, to the stream as one part. */
export async function writeSeriesPart(
  stream: StreamWriter,
  built: BuiltSeries,
  fragmentRows: number,
  pacer: Pacer,
): Promise<Omit<SeriesDescriptor, 'database'>> {
  const { order, metricStarts, isDistinct, isOrdered } = await sortSeries(built, pacer);
  const offset = stream.length;
  const offsets = [0];
  const out = new ByteWriter();
  /** Writes items into chunks of about `fragmentRows`, and lists the first item of each. */
  const inChunks = async (count: number, write: (item: number) => number) => {
    const firsts = [0];
    for (let item = 0, size = 0; item < count;) {
      size += write(item++);
      if (size < fragmentRows && item < count) continue;
      size = 0;
      firsts.push(item);
      stream.append(out.finish());
      offsets.push(stream.length - offset);
      if (pacer.due()) await Promise.all([pacer.pause(), stream.drain()]);
    }
    return new Uint32Array(firsts);
  };

  const constants = new Map<number, number>();
  const kindOf = new Uint32Array(order.length);
  const sizeOf = new Uint32Array(order.length);
  const fragmentStarts = await inChunks(order.length, (series) => {
    const own = built.valuesOf(order[series]);
    if (typeof own === 'number') {
      if (!constants.has(own)) constants.set(own, constants.size);
      kindOf[series] = CONSTANT + (constants.get(own) ?? 0);
      return 1;
    }
    const before = out.length;
    kindOf[series] = hasExtras(own) ? WITH_EXTRAS : PLAIN;
    if (kindOf[series] === PLAIN) writeNumbers(out, own.values);
    else writeField(out, own, 0, own.values.length);
    sizeOf[series] = out.length - before;
    return own.values.length;
  });

  const { timelineOf, timelines } = usedTimelines(built, order);
  const timelineStarts = await inChunks(timelines.length, (timeline) => {
    const { length } = timelines[timeline].times;
    writeTimes(out, timelines[timeline], 0, length);
    return length;
  });

  const { directory, fieldOrder } = describeSeries(built, order, fragmentStarts, sizeOf);
  const fieldNumbers = new Uint32Array(fieldOrder.length);
  fieldOrder.forEach((field, number) => (fieldNumbers[field] = number));
  writeHeader(out, {
    sets: built.sets,
    labelsOf: fieldOrder.map((field) => built.fields[field].labels),
    metricStarts,
    fieldOf: takeCodes(fieldNumbers, takeCodes(built.fieldOf, order)),
    tagsOf: takeCodes(built.tagsOf, order),
    timelineOf,
    kindOf,
    sizeOf,
    lengths: Uint32Array.from(timelines, ({ times }) => times.length),
    fragmentStarts,
    timelineStarts,
    constants: new Float64Array(constants.keys()),
    starts: Float64Array.from(timelines, ({ start }) => start),
    ends: Float64Array.from(timelines, ({ end }) => end),
    gaps: Float64Array.from(timelines, ({ times }) => longestGap(times)),
    offsets: new Float64Array(offsets),
  });
  const header = out.finish();
  stream.append(header);

  const eras = joinEras(
    timelines.flatMap(({ times, users, ...span }) =>
      erasOf(times, span).map((era) => ({ ...era, rows: era.rows * users })),
    ),
  );
  return {
    rows: directory.rows.reduce((sum, rows) => sum + rows),
    values: timelines.reduce((sum, { times, users }) => sum + times.length * users, 0),
    series: isDistinct && timelines.every(({ nanos }) => !nanos) ? order.length : undefined,
    isOrdered,
    fragments: fragmentStarts.length - 1,
    start: eras[0].start,
    end: eras[eras.length - 1].end,
    eras,
    directory: encodeDirectory(directory),
    offset,
    length: stream.length - offset,
    headerLength: header.length,
  };
}

/** By metric, then as Prometheus does. The two agree unless a label's name sorts before `__name__`. */
async function sortSeries({ sets, fields, fieldOf, tagsOf }: BuiltSeries, pacer: Pacer) {
  const labelsOf = fieldOf.map((field) => fields[field].labels);
  const { order: byLabels, starts: repeats } = await sortSets(
    pickSets(sets, tagsOf, labelsOf),
    pacer,
  );
  const name = findName(sets, METRIC_NAME);
  const codes = byLabels.map((series) => (name < 0 ? 0 : codeIn(sets, labelsOf[series], name)));
  const { order, starts } = groupsOf({
    codes,
    size: name < 0 ? 1 : sets.dictionaries[name].length,
  });
  const isDistinct = repeats === undefined;
  return {
    order: takeCodes(byLabels, order),
    metricStarts: starts,
    isDistinct,
    isOrdered: isDistinct && order.every((place, i) => place === i),
  };
}

/** Numbers the timelines by their first use, so that a metric's lie together. */
function usedTimelines(built: BuiltSeries, order: Uint32Array) {
  const timelines: (Times & { start: number; end: number; users: number })[] = [];
  const numbers = new Int32Array(built.timelines.all.length).fill(-1);
  const timelineOf = takeCodes(built.timelineOf, order).map((old) => {
    if (numbers[old] < 0) {
      const { times, nanos } = built.timelines.all[old];
      numbers[old] = timelines.length;
      timelines.push({ times, nanos, start: times[0], end: times[times.length - 1], users: 0 });
    }
    timelines[numbers[old]].users++;
    return numbers[old];
  });
  return { timelineOf, timelines };
}

function longestGap(times: Float64Array): number {
  let longest = 0;
  for (let i = 1; i < times.length; i++) longest = Math.max(longest, times[i] - times[i - 1]);
  return longest;
}

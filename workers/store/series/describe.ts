import { compareText, METRIC_NAME } from '../../model/labels';
import { lowerBound, takeCodes } from '../batch/order';
import { groupsOf } from '../batch/radix';
import { codeIn, countOf, findName, nameOfPair, type LabelSets } from '../labels/label-sets';
import type { BuiltSeries } from './builder';
import { FIELD_TYPES, type Directory } from './directory';

/**
 * The directory of a part, and the order of its fields there. `order` has the series as they are
 * stored, and `sizeOf` the size of each one's values.
 */
export function describeSeries(
  built: BuiltSeries,
  order: Uint32Array,
  fragmentStarts: Uint32Array,
  sizeOf: Uint32Array,
): { directory: Directory; fieldOrder: Uint32Array } {
  const { sets, fields, timelines, tagsOf, timelineOf } = built;
  const measurements = [...new Set(fields.map((field) => field.measurement))].sort(compareText);
  const size = measurements.length;
  const measurementOf = positionsIn(
    measurements,
    fields.map((field) => field.measurement),
  );
  const fieldsBy = groupsOf({ codes: measurementOf, size });
  const seriesBy = groupsOf({
    codes: takeCodes(measurementOf, takeCodes(built.fieldOf, order)),
    size,
  });

  const [rows, bytes, starts, ends] = Array.from({ length: 4 }, () => new Float64Array(size));
  const fragments = new Uint32Array(size);
  const tags: number[] = [];
  const tagStarts = new Uint32Array(size + 1);
  const keysOf = keyOrder(sets);
  // For each set of tags: the last measurement that had it, and the timeline of its rows there.
  const seenIn = new Int32Array(countOf(sets)).fill(-1);
  const rowTimes = new Uint32Array(countOf(sets));
  for (let m = 0; m < size; m++) {
    const tagSets: number[] = [];
    const differing = new Map<number, Set<number>>();
    [starts[m], ends[m]] = [Infinity, -Infinity];
    for (let i = seriesBy.starts[m], fragmentEnd = 0; i < seriesBy.starts[m + 1]; i++) {
      const place = seriesBy.order[i];
      const set = tagsOf[order[place]];
      const timeline = timelineOf[order[place]];
      const { times } = timelines.all[timeline];
      starts[m] = Math.min(starts[m], times[0]);
      ends[m] = Math.max(ends[m], times[times.length - 1]);
      bytes[m] += sizeOf[place];
      if (place >= fragmentEnd) {
        fragments[m]++;
        fragmentEnd = fragmentStarts[lowerBound(fragmentStarts, place + 1)];
      }
      if (seenIn[set] !== m) {
        seenIn[set] = m;
        rowTimes[set] = timeline;
        tagSets.push(set);
      } else if (rowTimes[set] !== timeline) {
        differing.set(set, (differing.get(set) ?? new Set([rowTimes[set]])).add(timeline));
      }
    }
    for (const [set, own] of differing) rowTimes[set] = timelines.join([...own]).timeline;
    for (const set of tagSets) rows[m] += timelines.all[rowTimes[set]].times.length;
    for (const name of keysOf(tagSets)) tags.push(name);
    tagStarts[m + 1] = tags.length;
  }

  const ordered = Array.from(fieldsBy.order, (field) => fields[field]);
  const fieldNames = [...new Set(ordered.map((field) => field.name))];
  const name = findName(sets, METRIC_NAME);
  const directory = {
    metrics: name < 0 ? [''] : sets.dictionaries[name],
    measurements,
    labelNames: sets.names,
    fieldNames,
    tagStarts,
    tags: new Uint32Array(tags),
    fieldStarts: fieldsBy.starts,
    fieldNameOf: positionsIn(
      fieldNames,
      ordered.map((field) => field.name),
    ),
    typeOf: Uint32Array.from(ordered, ({ type }) => FIELD_TYPES.indexOf(type)),
    metricOf: Uint32Array.from(ordered, ({ labels }) =>
      name < 0 ? 0 : codeIn(sets, labels, name),
    ),
    ...{ fragments, rows, bytes, starts, ends },
  };
  return { directory, fieldOrder: fieldsBy.order };
}

function positionsIn(distinct: readonly string[], texts: readonly string[]): Uint32Array {
  const positions = new Map(distinct.map((text, i) => [text, i]));
  return Uint32Array.from(texts, (text) => positions.get(text) ?? 0);
}

/** Gives a way to list the names in some sets as rows are sorted: fewest distinct values first. */
function keyOrder({ bases, starts, pairs }: LabelSets): (sets: readonly number[]) => number[] {
  const seenIn = new Uint32Array(bases[bases.length - 1]);
  let call = 0;
  return (sets) => {
    const counts = new Map<number, number>();
    call++;
    for (const set of sets) {
      for (let i = starts[set]; i < starts[set + 1]; i++) {
        if (seenIn[pairs[i]] === call) continue;
        seenIn[pairs[i]] = call;
        const name = nameOfPair(bases, pairs[i]);
        counts.set(name, (counts.get(name) ?? 0) + 1);
      }
    }
    return [...counts].sort((a, b) => a[1] - b[1] || a[0] - b[0]).map(([name]) => name);
  };
}

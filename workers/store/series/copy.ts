import type { Pacer } from '../../model/task';
import { ALL_TIME, type TimeRange } from '../../model/time';
import { sequence, takeCodes, takeNumbers } from '../batch/order';
import { takeValues } from '../batch/values';
import { countOf, labelsOf } from '../labels/label-sets';
import type { SeriesBuilder } from './builder';
import type { SeriesPart } from './part';

/** What a copy leaves out. */
export interface Omission {
  measurements?: ReadonlySet<string>;
  /** The samples of these series in this range. */
  samples?: { series: Uint32Array; range: TimeRange };
}

/** Adds the series of a part to a builder. */
export async function copySeries(
  part: SeriesPart,
  builder: SeriesBuilder,
  { measurements: dropped, samples }: Omission,
  pacer: Pacer,
): Promise<void> {
  const open = await part.open();
  const { header } = open;
  const { sets, fieldOf, tagsOf, timelineOf } = header;
  const measurementOf = Array.from(header.labelsOf, (_, field) => part.measurementOf(field));
  const isHit = new Uint8Array(fieldOf.length);
  for (const series of samples?.series ?? []) isHit[series] = 1;
  const wanted = sequence(fieldOf.length).filter((i) => !dropped?.has(measurementOf[fieldOf[i]]));
  const loaded = await open.load(wanted);

  // Each is numbered when it is first needed, so that the builder holds nothing that is left out.
  const fields = new Int32Array(measurementOf.length).fill(-1);
  const tags = new Int32Array(countOf(sets)).fill(-1);
  const timelines = new Map<number, { number: number; kept?: Uint32Array } | undefined>();
  const timelineFor = (series: number) => {
    const { times, nanos } = open.cut(series, ALL_TIME, loaded);
    if (!samples || !isHit[series]) return { number: builder.timelines.add(times, nanos) };
    const { from, to } = open.cut(series, samples.range, loaded);
    const kept = sequence(times.length).filter((i) => i < from || i >= to);
    if (kept.length === 0) return undefined;
    const number = builder.timelines.add(takeNumbers(times, kept), nanos && takeCodes(nanos, kept));
    return { number, kept };
  };

  for (const series of wanted) {
    const key = 2 * timelineOf[series] + isHit[series];
    if (!timelines.has(key)) timelines.set(key, timelineFor(series));
    const timeline = timelines.get(key);
    if (!timeline) continue;
    const [field, set] = [fieldOf[series], tagsOf[series]];
    if (fields[field] < 0) {
      const labels = labelsOf(sets, header.labelsOf[field]);
      fields[field] = builder.field(measurementOf[field], { ...part.field(field), labels });
    }
    if (tags[set] < 0) tags[set] = builder.sets.addLabels(labelsOf(sets, set));
    const all = open.values(series, loaded);
    const values = timeline.kept && typeof all !== 'number' ? takeValues(all, timeline.kept) : all;
    builder.add(fields[field], tags[set], timeline.number, values);
    if (pacer.spend(256 + header.lengths[timelineOf[series]])) await pacer.pause();
  }
}

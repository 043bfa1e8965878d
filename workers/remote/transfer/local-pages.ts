import type { LabelFilter, RawSeries, SeriesReader } from '../../model/scan';
import type { Pacer } from '../../model/task';
import { HOUR, type TimeRange } from '../../model/time';
import { positionsWithin, samplesWithin, sliceSamples } from '../raw-samples';

const SAMPLES_PER_PAGE = 500_000;

/** Prometheus refuses a sample that is about an hour older than the newest of any series. */
const WINDOW = HOUR / 3;
const SAMPLES_PER_BATCH = 10_000;

export interface LocalSelection {
  reader: SeriesReader;
  filters: readonly LabelFilter[];
  range: TimeRange;
}

export interface Survey {
  series: number;
  samples: number;
  /** Stretches of time that hold all the samples, oldest first, each small enough for memory. */
  pages: TimeRange[];
}

/** Counts what a selection holds, and finds where in time it lies. */
export async function survey(
  { reader, filters, range }: LocalSelection,
  pacer: Pacer,
): Promise<Survey> {
  const set = await reader.select(filters, range, pacer);
  const hours = new Map<number, TimeRange & { samples: number }>();
  for (let series = 0; series < set.count; series++) {
    const { times } = set.samples(series);
    for (let [from, end] = positionsWithin(times, range); from < end;) {
      const hour = Math.floor(times[from] / HOUR) * HOUR;
      const [, to] = positionsWithin(times, {
        start: hour,
        end: Math.min(hour + HOUR - 1, range.end),
      });
      const seen = hours.get(hour) ?? { start: Infinity, end: -Infinity, samples: 0 };
      hours.set(hour, {
        start: Math.min(seen.start, times[from]),
        end: Math.max(seen.end, times[to - 1]),
        samples: seen.samples + to - from,
      });
      from = to;
    }
    if (pacer.due()) await pacer.pause();
  }

  const pages: TimeRange[] = [];
  let [samples, inPage] = [0, 0];
  for (const hour of [...hours.values()].sort((a, b) => a.start - b.start)) {
    const last = pages.at(-1);
    if (last && inPage + hour.samples <= SAMPLES_PER_PAGE && hour.end - last.start < 24 * HOUR) {
      last.end = hour.end;
    } else {
      pages.push({ start: hour.start, end: hour.end });
      inPage = 0;
    }
    inPage += hour.samples;
    samples += hour.samples;
  }
  return { series: set.count, samples, pages };
}

/** The samples are views of the store's cache. */
export async function readLocalPage(
  { reader, filters }: LocalSelection,
  page: TimeRange,
  pacer: Pacer,
): Promise<RawSeries[]> {
  const set = await reader.select(filters, page, pacer);
  const series: RawSeries[] = [];
  for (let i = 0; i < set.count; i++) {
    series.push({
      labels: set.labels(i),
      samples: samplesWithin(set.samples(i), page),
    });
    if (pacer.due()) await pacer.pause();
  }
  return series;
}

/** Cuts a page into requests that go oldest first across all series. A series may recur in one. */
export function* inBatches(series: readonly RawSeries[], page: TimeRange): Generator<RawSeries[]> {
  let batch: RawSeries[] = [];
  let room = SAMPLES_PER_BATCH;
  for (let start = page.start; start <= page.end; start += WINDOW) {
    for (const { labels, samples } of series) {
      const [first, end] = positionsWithin(samples.times, { start, end: start + WINDOW - 1 });
      for (let from = first; from < end;) {
        const to = Math.min(end, from + room);
        batch.push({ labels, samples: sliceSamples(samples, from, to) });
        room -= to - from;
        from = to;
        if (room > 0) continue;
        yield batch;
        [batch, room] = [[], SAMPLES_PER_BATCH];
      }
    }
  }
  if (batch.length > 0) yield batch;
}

import type { RawSeries } from '../model/scan';
import { HOUR } from '../model/time';
import type { Clock } from './scraper';
import type { Scraped } from './target-series';

/** Where scrapes are stored. Dropping touches nothing that came by another way. */
export interface ScrapeStore {
  storeScrape(db: string, scraped: Scraped): Promise<void>;
  dropScrapesBefore(db: string, time: number): Promise<void>;
}

/** A scrape as series of one sample each, which are views of two arrays. */
export function seriesOf({ labels, times, values, stale, time }: Scraped): RawSeries[] {
  const [allTimes, allValues] = [times, values].map((numbers) => Float64Array.from(numbers));
  const marker = {
    times: Float64Array.of(time),
    values: Float64Array.of(0),
    stale: Uint8Array.of(1),
  };
  return [
    ...labels.map((labels, i) => ({
      labels,
      samples: { times: allTimes.subarray(i, i + 1), values: allValues.subarray(i, i + 1) },
    })),
    ...stale.map((labels) => ({ labels, samples: marker })),
  ];
}

/** Drops what has grown too old, a tenth of the retention at a time, until the signal is aborted. */
export async function keepRetention(
  store: ScrapeStore,
  db: string,
  retention: number,
  clock: Clock,
  signal: AbortSignal,
): Promise<void> {
  while (!signal.aborted) {
    // What cannot be dropped now is dropped next time, and a failing store shows in the scrapes.
    await store.dropScrapesBefore(db, clock.now() - retention).catch(() => undefined);
    await clock.sleep(Math.max(1000, Math.min(HOUR, retention / 10)), signal);
  }
}

import type { Histogram } from '../model/histogram/histogram';
import type { Labels } from '../model/labels';
import type { Samples } from '../model/scan';

export const SCRAPE_SECONDS = 15;
export const SCRAPES_PER_MINUTE = 60 / SCRAPE_SECONDS;
export const SCRAPES = 4 * 60 * SCRAPES_PER_MINUTE + 1;

/** What each scrape saw of one series: undefined where the series was not there. */
export type Readings = (number | Histogram | undefined)[];

export interface DemoSeries {
  /** With `__name__` where that is not the metric's own, as for a histogram's buckets. */
  labels: Labels;
  readings: Readings;
}

export interface DemoMetric {
  metric: string;
  type: 'counter' | 'gauge' | 'histogram';
  help: string;
  series: DemoSeries[];
}

const SCRAPE_NUMBERS = Array.from({ length: SCRAPES }, (_, scrape) => scrape);

export function everyScrape<T>(read: (scrape: number) => T): T[] {
  return SCRAPE_NUMBERS.map((scrape) => read(scrape));
}

export function rounded(value: number, decimals = 0): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals;
}

/** Adds up increases. Where one is undefined the process is down, and starts again from zero. */
export function counter(
  increase: (scrape: number) => number | undefined,
  decimals = 0,
): (number | undefined)[] {
  let total = 0;
  return everyScrape((scrape) => {
    const more = increase(scrape);
    total = more === undefined ? 0 : total + more;
    return more === undefined ? undefined : rounded(total, decimals);
  });
}

/** As Prometheus would store them: a series that goes missing ends in a staleness marker. */
export function toSamples(readings: Readings, end: number): Samples {
  const scrapes = SCRAPE_NUMBERS.filter(
    (scrape) => readings[scrape] !== undefined || readings[scrape - 1] !== undefined,
  );
  const samples: Samples = {
    times: new Float64Array(scrapes.length),
    values: new Float64Array(scrapes.length),
  };
  scrapes.forEach((scrape, i) => {
    const reading = readings[scrape];
    samples.times[i] = end - (SCRAPES - 1 - scrape) * SCRAPE_SECONDS * 1000;
    if (typeof reading === 'number') samples.values[i] = reading;
    else if (reading) (samples.histograms ??= Array.from({ length: scrapes.length }))[i] = reading;
    else (samples.stale ??= new Uint8Array(scrapes.length))[i] = 1;
  });
  return samples;
}

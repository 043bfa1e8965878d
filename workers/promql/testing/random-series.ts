import { storeSeries } from '../../ingest/series-writer';
import type { Labels } from '../../model/labels';
import { seededRandom } from '../../model/random';
import type { RawSeries, SeriesReader } from '../../model/scan';
import { createMemoryStore } from '../../persist/memory';
import { Store } from '../../store/store';

/** The data starts here, and lasts for `SPAN`. */
export const START = 1_700_006_400_000;
export const SPAN = 40 * 60_000;

const ODD_VALUES = [NaN, Infinity, -Infinity, 0];

/** Counters, gauges, classic histograms and changing info series, with all that real data suffers. */
export function randomSeries(seed: number): RawSeries[] {
  const random = seededRandom(seed);
  const below = (count: number) => Math.floor(random() * count);

  /** Jitter comes in eighths of a second, which survive being written as seconds. */
  function scrapeTimes(): number[] {
    const tidy = random() < 0.4;
    const interval = tidy ? 15_000 : [10_000, 15_000, 60_000][below(3)];
    const jitter = tidy || random() < 0.3 ? 0 : 16;
    const times = [];
    for (let time = 0; time < SPAN; time += interval) {
      if (!tidy && random() < 0.02) time += interval * below(40);
      else times.push(START + time + 125 * below(jitter));
    }
    return times;
  }

  const counter = (pace: number) => {
    let total = below(2) * below(5000);
    return () => (total = (random() < 0.03 ? 0 : total) + below(pace));
  };
  const gauge = (decimals: number) => {
    let level = 40 * random() - 10;
    return () => Number((level += 4 * random() - 2).toFixed(decimals));
  };
  const spoiled = (next: () => number) => () => (random() < 0.04 ? ODD_VALUES[below(4)] : next());

  const all: RawSeries[] = [];
  const add = (labels: Labels, times: number[], next: () => number) => {
    const samples = { times: Float64Array.from(times), values: Float64Array.from(times, next) };
    if (times.length > 0) all.push({ labels, samples });
  };
  for (const [i, instance] of ['a1', 'a2', 'b1', 'b10'].entries()) {
    const target = { job: i < 2 ? 'api' : 'db', instance, ...(i % 3 > 0 && { zone: `z${i}` }) };
    const times = scrapeTimes();
    for (const code of ['200', '500']) {
      add({ __name__: 'requests_total', ...target, code }, times, counter(code === '200' ? 90 : 2));
    }
    add({ __name__: 'requests_total', ...target, code: '404' }, times, () => [0, 7, -1, NaN][i]);
    add({ __name__: 'heat', ...target }, scrapeTimes(), gauge(i));
    add({ __name__: 'load', ...target }, times, spoiled(i % 2 ? gauge(2) : counter(9)));
    for (const [rank, le] of ['0.1', '0.5', '1', '1.0', '+Inf'].entries()) {
      if (random() < 0.95)
        add({ __name__: 'wait_bucket', ...target, le }, times, counter(2 + 9 * rank));
    }
    // The two versions are less than a lookback apart for some targets, and more for others.
    const upgrade = START + below(SPAN);
    const downtime = below(2) * 6 * 60_000;
    const build = (version: string) => ({ __name__: 'build', ...target, version });
    add(
      build('1'),
      times.filter((time) => time < upgrade),
      () => 1,
    );
    add(
      build('2'),
      times.filter((time) => time > upgrade + downtime),
      () => 1,
    );
  }
  return all;
}

/** Stores the series, and reads them through the real store. */
export async function readerOf(all: readonly RawSeries[]): Promise<SeriesReader> {
  const store = await Store.open(createMemoryStore());
  await store.write((tx) => storeSeries(tx.runningImport('db'), 'db', all));
  return store.snapshot().reader('db');
}

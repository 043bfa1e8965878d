import { beforeAll, describe, expect, test } from 'vitest';
import { changes } from '../../workers/engine/changes';
import { createContext } from '../../workers/engine/context';
import { SeriesWriter } from '../../workers/ingest/series-writer';
import type { Labels } from '../../workers/model/labels';
import { seededRandom } from '../../workers/model/random';
import { Pacer } from '../../workers/model/task';
import { createMemoryStore } from '../../workers/persist/memory';
import { sentenceOf, type Change } from '../../workers/rank/public';
import { Store } from '../../workers/store/store';
import { clusterTargets } from '../bench/workloads/cluster';
import { INTERVAL, START } from '../bench/workloads/workload';

const REF = { kind: 'local', db: 'prom' } as const;
/** The scrape at which things go wrong. */
const AT = 340;
const scrapes = (from: number, to: number) => ({
  start: START + from * INTERVAL,
  end: START + to * INTERVAL,
});

const random = seededRandom(17);
const noisy = (value: number) => value * (0.7 + 0.6 * random());
/** Undefined where the series is not there. */
type Values = (scrape: number) => number | undefined;

function counter(perScrape: (scrape: number) => number, restartsAt?: number): Values {
  let total = 1e6;
  return (i) => (total = (i === restartsAt ? 0 : total) + Math.round(noisy(perScrape(i))));
}

function walk(level: number, stride: number): (scrape: number) => number {
  return () => Math.round((level += stride * (random() - 0.5)));
}

const [wandering, pool] = [walk(500, 6), walk(2000, 10)];
const isJobRunning = (i: number) => i % 60 >= 41 && i % 60 < 44;

const REAL: Record<string, [Values, RegExp]> = {
  rises_total: [
    counter((i) => (i < AT ? 105 : 315)),
    /^rate rose from [67][.\d]* to 2[\d.]+ at 340$/,
  ],
  stops_total: [counter((i) => (i < AT ? 300 : 0)), /^rate fell from [\d.]+ to 0 at 340$/],
  starts_total: [counter((i) => (i < AT ? 0 : 30)), /^rate rose from 0 to [\d.]+ at 340$/],
  undeclared_counter: [counter((i) => (i < AT ? 900 : 3600)), /^rate rose .* at 340$/],
  steps: [(i) => wandering(i) + (i < AT ? 0 : 300), /^value rose from \d+ to \d+ at 340$/],
  spikes: [(i) => pool(i) * (i === AT + 3 ? 2 : 1), /^value spiked from \d+ to \d+ at 343$/],
  vanishes: [(i) => (i < AT ? 1 : undefined), /^stopped reporting at 339$/],
  appears: [(i) => (i < AT ? undefined : noisy(10)), /^started reporting at 340$/],
};

const DECOYS: Record<string, Values> = {
  restarts_total: counter(() => 500, AT),
  clock_seconds: (i) => 1.7e9 + 15 * i + random() / 100,
  uptime_seconds: (i) => 15 * (i < AT ? i + 100 : i - AT),
  expires_in_seconds: (i) => 8000 - 15 * i,
  job_running: (i) => Number(isJobRunning(i)),
  job_rows_total: counter((i) => (isJobRunning(i) ? 5000 : 0)),
  job_age_seconds: (i) => 15 * ((i + 19) % 60),
  job_only_there_while_running: (i) => (isJobRunning(i) ? 1 : undefined),
  last_digit: (i) => (i < AT ? 0.25 : 0.2500001),
  last_whole_digit: (i) => (i < AT ? 12 : 13),
  misses_two_scrapes: (i) => (i === AT || i === AT + 1 ? undefined : 1),
};

function* hiddenSeries(): Generator<[Labels, Values]> {
  for (const [name, [values]] of Object.entries(REAL)) yield [{ __name__: name }, values];
  for (const [name, values] of Object.entries(DECOYS)) yield [{ __name__: name }, values];
  for (let shard = 0; shard < 200; shard++) {
    yield [{ __name__: 'crowd', shard: String(shard) }, (i) => noisy(i < AT ? 1 : 1000)];
  }
  for (let run = 0; run < 8; run++) {
    const isThere = (i: number) => isJobRunning(i) && Math.floor(i / 60) === run;
    yield [{ __name__: 'job_pod', pod: String(run) }, (i) => (isThere(i) ? 1 : undefined)];
  }
  // The same number of requests, which take eight times as long.
  for (const bound of [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, Infinity]) {
    let total = 0;
    const share = (i: number) =>
      1 / (1 + (((i < AT ? 0.1 : 0.8) * (1 + Math.sin(i) / 10)) / bound) ** 3);
    const labels = {
      __name__: 'latency_seconds_bucket',
      le: bound < Infinity ? `${bound}` : '+Inf',
    };
    yield [labels, (i) => (total += Math.round(400 * share(i)))];
  }
}

let engine: ReturnType<typeof changes>;

beforeAll(async () => {
  const store = await Store.open(createMemoryStore());
  const targets = clusterTargets();
  await store.write(async (tx) => {
    const writer = new SeriesWriter(tx.beginImport({ kind: 'demo', name: 'cluster' }), new Pacer());
    for (const [target, { times, series }] of targets.entries()) {
      for (const { name, labels, next } of series) {
        const values = times.map(next);
        // The series that never move would only take time to store, so one target's stand for all.
        if (target > 0 && values.every((value) => value === values[0])) continue;
        await writer.add(REF.db, { ...labels, __name__: name }, { times, values });
      }
    }
    const { times, series } = targets[3];
    const { instance, job } = series[0].labels;
    for (const [labels, read] of hiddenSeries()) {
      const all = times.map((_, i) => read(i) ?? NaN);
      const isThere = (_: number, i: number) => !Number.isNaN(all[i]);
      const samples = { times: times.filter(isThere), values: all.filter(isThere) };
      await writer.add(REF.db, { ...labels, instance, job }, samples);
    }
    await writer.flush();
  });
  engine = changes(createContext(store));
});

const nameOf = ({ labels }: Change) => labels.__name__;
const FOUND = [...Object.keys(REAL), 'crowd', 'latency_seconds_bucket'].sort();

describe('cases hidden in the cluster', () => {
  test.each([
    [AT - 2, AT + 6],
    [AT - 8, AT + 32],
    [AT - 40, AT + 60],
  ])('the real ones lead from scrape %i to %i, and nothing else stands out', async (from, to) => {
    const ranking = await engine.changes(REF, { ...scrapes(from, to), limit: 12 });
    expect(ranking.changes.slice(0, FOUND.length).map(nameOf).sort()).toEqual(FOUND);
    expect(
      ranking.changes
        .filter((one) => one.standsOut)
        .map(nameOf)
        .sort(),
    ).toEqual(FOUND);
    expect(ranking.shared).toEqual([
      { name: 'instance', value: 'node-3.example.net:9100', count: 10 },
    ]);
  });

  test('each is told in a sentence', async () => {
    const ranking = await engine.changes(REF, scrapes(AT - 8, AT + 32));
    const found = new Map(ranking.changes.toReversed().map((change) => [nameOf(change), change]));
    const told = (name: string) => {
      const change = found.get(name);
      return (
        change &&
        sentenceOf(change, {
          value: (value, digits) => String(Number(value.toPrecision(digits))),
          time: (time) => String(Math.floor((time - START) / INTERVAL)),
        })
      );
    };
    for (const [name, [, sentence]] of Object.entries(REAL)) expect(told(name)).toMatch(sentence);
    expect(told('latency_seconds_bucket')).toMatch(/^(median|9\dth percentile) rose .* at 340$/);
    expect(found.get('crowd')?.alike).toBe(199);
  });

  test.each([
    [0, 30],
    [100, 140],
    [200, 320],
    [440, 480],
  ])('nothing stands out from scrape %i to %i', async (from, to) => {
    const ranking = await engine.changes(REF, scrapes(from, to));
    expect(ranking.changes).toHaveLength(20);
    expect(ranking.changes.filter((one) => one.standsOut).map(nameOf)).toEqual([]);
  });

  test('the strip has one peak, and it holds the incident', async () => {
    const strip = await engine.changeStrip(REF, scrapes(0, 480));
    expect(strip?.peaks).toHaveLength(1);
    const { start = NaN, end = NaN } = strip?.peaks[0] ?? {};
    const around = scrapes(AT - 12, AT + 20);
    expect([around.start, start, scrapes(AT, AT).start, end, around.end]).toSatisfy(
      (times: number[]) => times.every((time, i) => i === 0 || time > times[i - 1]),
    );
  });

  test('a ranking can be canceled', async () => {
    const stop = new AbortController();
    const task = { signal: stop.signal, onProgress: () => stop.abort() };
    await expect(engine.changes(REF, scrapes(AT, AT + 9), task)).rejects.toThrow('Canceled');
  });
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { changes } from '../engine/changes';
import { createContext } from '../engine/context';
import { demo } from '../engine/demo';
import { SeriesWriter } from '../ingest/series-writer';
import type { Labels } from '../model/labels';
import { Pacer } from '../model/task';
import { HOUR, MINUTE } from '../model/time';
import { createMemoryStore } from '../persist/memory';
import { Store } from '../store/store';
import { Best } from './best';
import { sentenceOf } from './finding';
import { rateWindow } from './queries';

const REF = { kind: 'local', db: 'prom' } as const;
const minutes = (start: number, end: number) => ({ start: start * MINUTE, end: end * MINUTE });

/** A sample a minute for 200 minutes, except where a value is undefined. */
async function stored(...all: [Labels, (minute: number) => number | undefined][]) {
  const context = createContext(await Store.open(createMemoryStore()));
  await context.store.write(async (tx) => {
    const writer = new SeriesWriter(tx.beginImport({ kind: 'demo', name: 'test' }), new Pacer());
    for (const [labels, read] of all) {
      const there = [...Array(200).keys()].filter((minute) => read(minute) !== undefined);
      const times = Float64Array.from(there, (minute) => minute * MINUTE);
      await writer.add(REF.db, labels, {
        times,
        values: Float64Array.from(there, (i) => read(i) ?? 0),
      });
    }
    await writer.flush();
  });
  const engine = changes(context);
  const told = async (from: number, to: number) =>
    (await engine.changes(REF, minutes(from, to))).changes
      .filter(({ standsOut }) => standsOut)
      .map((change) => sentenceOf(change, { value: String, time: (time) => `${time / MINUTE}` }));
  return { ...engine, told, source: context.source(REF) };
}

const named = (name: string, labels: Labels = {}) => ({ __name__: name, ...labels });
const stepAt = (at: number) => (minute: number) => (minute < at ? 10 : 50);

describe('the window', () => {
  test('with no past is compared with what follows', async () => {
    const data = await stored([named('queue'), stepAt(8)]);
    expect(await data.told(0, 10)).toEqual(['value was 10 at 7, against 50 afterwards']);
  });

  test('over all the data is compared with its beginning', async () => {
    const data = await stored([named('queue'), stepAt(120)]);
    expect(await data.told(-500, 500)).toEqual(['value rose from 10 to 50 at 120']);
  });

  test('past the end of the data makes no series vanish', async () => {
    const data = await stored([named('up'), () => 1]);
    expect(await data.told(190, 400)).toEqual([]);
    expect((await data.changes(REF, minutes(300, 400))).changes).toEqual([]);
  });

  test('sees both edges of a pause, and not its middle', async () => {
    const data = await stored([named('up'), (i) => (i > 100 && i < 150 ? undefined : 1)]);
    expect(await data.told(95, 105)).toEqual(['stopped reporting at 100, for 50m']);
    expect(await data.told(120, 130)).toEqual([]);
    expect(await data.told(145, 155)).toEqual(['came back at 150, after 50m']);
  });
});

test('a target that dies is one change, and does not hide another', async () => {
  const gone = (minute: number) => (minute < 100 ? 1 : undefined);
  const data = await stored(
    ...Array.from({ length: 50 }, (_, i): [Labels, typeof gone] => [named(`m${i}`), gone]),
    [named('queue'), (i) => (i < 100 ? 100 : 106)],
  );
  const { changes } = await data.changes(REF, minutes(95, 110));
  expect(changes.slice(0, 3)).toMatchObject([
    { alike: 49, finding: { kind: 'vanished' } },
    { labels: named('queue'), standsOut: true },
    { standsOut: false },
  ]);
});

test('values that are not finite give no score that is not', async () => {
  const data = await stored(
    [named('odd'), (i) => [NaN, Infinity, -Infinity][i % 3]],
    [named('odd_total'), (i) => (i === 100 ? 1 : NaN)],
    [named('huge'), (i) => (i % 2 ? 1.7e308 : -1.7e308)],
    [named('holes'), (i) => (i % 7 ? stepAt(100)(i) : NaN)],
  );
  const { changes } = await data.changes(REF, minutes(95, 110));
  expect(changes.map(({ score }) => score)).toEqual([expect.closeTo(40), 0, 0, 0]);
});

test.each(['plain', 'nan', 'on', 'with.dot', 'naïve "name"'])(
  'the query of a series of %s picks it alone',
  async (name) => {
    const labels = named(name, { 'odd label': 'a"b\\c\n' });
    const data = await stored([labels, stepAt(100)], [{ ...labels, more: 'x' }, () => 1]);
    const [{ query }] = (await data.changes(REF, minutes(95, 110))).changes;
    const { series } = await data.source.query({ query, time: 110 * MINUTE });
    expect(series.map((one) => one.labels)).toEqual([labels]);
  },
);

test('a glance goes by what the values do', async () => {
  const all = {
    netstat_InSegs: (i: number) => i * i,
    disk_used: (i: number) => 1000 + i,
    connections_total: (i: number) => 100 + (i % 2),
    limit: () => 7,
  };
  const data = await stored(
    ...Object.entries(all).map(([name, read]): [Labels, typeof read] => [named(name), read]),
  );
  const metrics = Object.keys(all).map((name) => ({ name, type: '', help: '', unit: '' }));
  expect(await data.glance(REF, { metrics, labels: {}, ...minutes(0, 200) })).toMatchObject([
    { reading: 'rate', moves: true, interval: MINUTE },
    { reading: 'value' },
    { reading: 'value' },
    { moves: false, values: [7, 7] },
  ]);
});

describe('the peaks', () => {
  const peaksIn = async (data: Awaited<ReturnType<typeof stored>>, from: number) =>
    (await data.changeStrip(REF, minutes(from, 200)))?.peaks.map(({ time }) => time / MINUTE);

  test("put a server's start last", async () => {
    const data = await stored(
      [named('cache'), stepAt(2)],
      [named('heap'), stepAt(2)],
      [named('queue'), stepAt(100)],
    );
    expect(await peaksIn(data, 0)).toEqual([100, 2]);
  });

  test('take in a smaller change that comes just before', async () => {
    const effects = ['a', 'b', 'c', 'd', 'e'].map((name) => [named(name), stepAt(106)]);
    const data = await stored([named('cause'), stepAt(100)], ...effects);
    const { peaks } = await data.changeStrip(REF, minutes(0, 200));
    expect(peaks).toHaveLength(1);
    const { changes } = await data.changes(REF, peaks[0]);
    expect(changes.filter(({ standsOut }) => standsOut)).toHaveLength(6);
  });

  test('of one dump among several leave out its own edge', async () => {
    const data = await stored(
      [named('other'), () => 1],
      [named('queue'), (i) => (i < 50 ? undefined : stepAt(150)(i))],
    );
    expect(await peaksIn(data, 50)).toEqual([150]);
  });
});

// The strip's slices are a minute and a half long, and the demo ends on any minute.
test.each([0, 1, 2])(
  'each peak of a demo that ends at minute %i points at checkout',
  async (minute) => {
    const context = createContext(await Store.open(createMemoryStore()));
    const end = 4 * HOUR + minute * MINUTE;
    await demo(context).buildDemo({ db: REF.db, now: end });
    const engine = changes(context);
    const { peaks = [] } = (await engine.changeStrip(REF, { start: end - 4 * HOUR, end })) ?? {};
    expect(peaks).toHaveLength(4);
    for (const peak of peaks) {
      const { changes } = await engine.changes(REF, peak);
      expect(changes[0].query).toContain('checkout-2');
    }
    expect((await engine.changes(REF, peaks[0])).shared[0].value).toContain('checkout');
  },
);

test('the heap keeps what a stable sort puts first', () => {
  const property = fc.property(
    fc.array(fc.nat(20), { size: 'medium' }),
    fc.integer({ min: 1, max: 30 }),
    (scores, limit) => {
      const best = new Best<number>(limit);
      scores.forEach((score, i) => best.offer(score, () => i));
      expect(best.sorted()).toEqual(
        [...scores.keys()].sort((a, b) => scores[b] - scores[a]).slice(0, limit),
      );
    },
  );
  fc.assert(property, { seed: 17 });
});

test('a rate looks back over at least four samples, in round lengths', () => {
  const seconds = [2, 5, 15, 20].map((interval) => rateWindow(interval * 1000) / 1000);
  expect(seconds).toEqual([10, 20, 60, 120]);
});

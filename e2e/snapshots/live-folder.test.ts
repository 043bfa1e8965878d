import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { openInputFiles } from '../../src/cli/input-files';
import { fromEnvelope } from '../../workers/model/envelope';
import { CUSTOM_SCHEMA } from '../../workers/model/histogram/histogram';
import { HOUR, MINUTE } from '../../workers/model/time';
import { runFerula, startPrometheus, waitFor } from '../servers';
import { hasPrometheus } from '../servers/prometheus';
import { packed, START, zipped } from './making';
import { given, open } from './opening';
import { clientOf, histogramOf, seriesOf, startWritable } from './prometheus';

const SLICES = 7;
const END = START + SLICES * 2 * HOUR;
const ODD = [0, -1.5, NaN, Infinity, -Infinity, 5e-324, 1.7976931348623157e308, 1 / 3, 2 ** 53];
const minuteOf = (time: number) => Math.floor((time - START) / MINUTE);

/** A stretch of the two hours after `from`, at steps that need each width of a chunk's times. */
function slice(from: number, start: number, end: number) {
  const every = (step: number) =>
    Array.from({ length: (end - start) / step }, (_, i) => start + i * step);
  const times = every(MINUTE).map((time, i) => time + (i % 5 === 0 ? i % 7 : 0));
  const uneven = [0, 10, 8212, 80_000, 700_000, 700_001, 5_000_000].map((offset) => from + offset);
  return [
    seriesOf('still', times, () => 1),
    seriesOf('requests_total', every(15_000), (time) => ((time - START) / 1000) % 9000),
    seriesOf('odd', times, (time) => ODD[minuteOf(time) % ODD.length]),
    seriesOf(
      'uneven',
      uneven.filter((time) => time >= start && time < end),
      Math.sin,
    ),
    seriesOf(
      'ending',
      times.filter((_, i) => i % 10 < 5),
      (time) => (minuteOf(time) % 10 === 4 ? 'stale' : 2),
    ),
    seriesOf('deleted', times, minuteOf),
    seriesOf('latency', times, (time) => histogramOf(minuteOf(time) % 200)),
    seriesOf('weight', times, (time) => histogramOf(minuteOf(time) % 200, 0.25)),
  ];
}

let server: Awaited<ReturnType<typeof startWritable>>;
let folder: string;
let expected: string[];
let snapshot: { name: string; lines: string[] };

beforeAll(async () => {
  const old = [1, 2, 3].map((hours) => `old ${hours} ${(START - hours * HOUR) / 1000}\n`).reverse();
  server = await startWritable({ openMetrics: `${old.join('')}# EOF\n` });
  const late = (from: number) =>
    server.write(seriesOf('still', [from + 90_500, from + 30_500, from + 400_500], () => 7));
  for (let i = 0; i < SLICES; i++) {
    const from = START + i * 2 * HOUR;
    // In steps, because a server takes no sample more than an hour older than its newest.
    for (let at = from; at < from + 2 * HOUR; at += HOUR / 2) {
      await server.write(...slice(from, at, at + HOUR / 2));
    }
    if (i === 1) await late(from);
    await waitFor(
      'a block',
      async () => (await server.metric('prometheus_tsdb_head_truncations_total')) >= i,
    );
    // Blocks that are cut in one go share a segment of the log, and a checkpoint needs several.
    await waitFor(
      'a segment',
      async () => (await server.metric('prometheus_tsdb_wal_segment_current')) >= i,
    );
  }
  await waitFor('a checkpoint', () => server.metric('prometheus_tsdb_checkpoint_creations_total'));
  const remove = (start: number, end: number) =>
    server.api(
      'admin/tsdb/delete_series',
      { 'match[]': ['deleted', 'latency'], start: start / 1000, end: end / 1000 },
      'POST',
    );
  await remove(END - 3 * HOUR, END - HOUR);
  await remove(START + 10 * MINUTE, START + 20 * MINUTE);
  const { data } = await server.api('admin/tsdb/snapshot', {}, 'POST');
  snapshot = { name: data.name, lines: await server.lines() };
  await late(END - HOUR);
  await late(START);
  [expected, folder] = [await server.lines(), await server.copy()];
});
afterAll(() => server.stop());

it('has made a folder with blocks, a checkpoint and samples out of order', () => {
  const names = readdirSync(join(folder, 'data'), { recursive: true }).join('\n');
  for (const part of [/chunks\/000001/, /wal\/checkpoint/, /wbl\/0/]) expect(names).toMatch(part);
  expect(expected.length).toBe(snapshot.lines.length + 6);
  expect(expected.length).toBeGreaterThan(7000);
});

it.each<[string, () => ReturnType<typeof given> | ReturnType<typeof openInputFiles>]>([
  ['folder', () => openInputFiles([join(folder, 'data')])],
  ['tar.gz', () => given(packed(folder, 'tar cz -C data .'))],
  [
    'tar.zst in reverse order',
    () => given(packed(folder, 'find . -type f | sort -r | tar c -T - | zstd -c')),
  ],
  ['zip', () => given(zipped(folder))],
])("gives every sample of the server's from its %s", async (_, files) => {
  const { lines, warnings, notes, report } = await open(await files());
  expect(lines).toEqual(expected);
  expect([warnings, report?.passedOver, report?.overwritten]).toEqual([[], undefined, 0]);
  expect(notes.join()).toContain(
    `Left out the snapshots within it, which repeat its blocks: ${snapshot.name}`,
  );
});

it('reads a snapshot, also where it holds the files that the blocks beside it link to', async () => {
  const own = await open(given(packed(folder, 'tar c data/snapshots')));
  expect(own.lines).toEqual(snapshot.lines);
  const relink =
    'cd data && for b in $(ls -d 0*); do cp -lfR snapshots/*/$b . || true; done 2>/dev/null';
  const linked = packed(await server.copy(), `${relink}; tar c snapshots 0* wal wbl`);
  expect(linked.length).toBeLessThan(packed(folder, 'tar c data').length);
  expect((await open(given(linked))).lines).toEqual(expected);
});

it.each(['ending', 'histogram_count(increase(latency[1h]))', 'histogram_sum(weight)'])(
  'answers %s as the server does',
  async (query) => {
    const range = { start: START + 30_000, end: END, step: MINUTE };
    const { engine } = await open(await openInputFiles([folder]));
    const { version } = (await server.api('status/buildinfo')).data;
    const dialect = /^\d+\.\d+/.exec(version)?.[0];
    const ours = await engine.queryRange(
      { kind: 'local', db: 'prom', dialect },
      { query, ...range },
    );
    const seconds = { start: range.start / 1000, end: range.end / 1000, step: 60 };
    const theirs = fromEnvelope(await server.api('query_range', { query, ...seconds }));
    const rounded = ({ series }: typeof ours) =>
      series.map(({ times, values }) =>
        Array.from(values, (value, i) => [times[i], value.toPrecision(9)]),
      );
    expect(theirs.series).toHaveLength(1);
    expect(rounded(ours)).toEqual(rounded(theirs));
  },
);

it('takes a time range and selectors, in a command too', async () => {
  const [start, end] = [END - 5 * HOUR - 7, END - 10 * MINUTE];
  const { lines } = await open(await openInputFiles([folder]), {
    start,
    end,
    match: ['still', '{__name__=~"lat.*"}'],
  });
  const isChosen = (line: string, time = Number(line.split('@').at(-1))) =>
    /^(still|latency)/.test(line) && time >= start && time <= end;
  expect(lines).toEqual(expected.filter((line) => isChosen(line)));

  const flags = [
    '--import-match',
    'still',
    '--import-start',
    `${start / 1000}`,
    '--import-end',
    `${end / 1000}`,
  ];
  const query = 'count_over_time({__name__=~".+"}[1d])';
  const { stdout, stderr } = await runFerula(['query', query, folder, ...flags]);
  expect([stdout, stderr]).toEqual([
    expect.stringContaining(`=> ${lines.filter((line) => line.startsWith('still')).length} @`),
    '',
  ]);
});

it('tells the size of a folder before it is read', async () => {
  const { engine, report } = await open(await openInputFiles([folder]));
  const { survey } = await engine.surveyFiles(await openInputFiles([folder]));
  expect(survey?.series).toBeGreaterThanOrEqual(8);
  expect(survey?.span?.start).toBeLessThanOrEqual(START - 3 * HOUR);
  expect(survey?.span?.end).toBe(report?.span?.end);
  expect((survey?.samples ?? 0) / expected.length).toBeCloseTo(1.2, 0);
});

it('reads a log without compression', async () => {
  const plain = await startWritable({ flags: ['--no-storage.tsdb.wal-compression'] });
  onTestFinished(plain.stop);
  await plain.write(...slice(START, START, START + HOUR));
  expect((await open(await openInputFiles([await plain.copy()]))).lines).toEqual(
    await plain.lines(),
  );
});

it.runIf(await hasPrometheus('3.5'))(
  'reads custom buckets, gauges and stale histograms, in a block and in a log',
  async () => {
    const recent = await startWritable({ flags: ['--storage.tsdb.wal-compression-type=zstd'] });
    onTestFinished(recent.stop);
    const times = Array.from({ length: 50 }, (_, i) => START + i * MINUTE);
    const custom = (scale: number) => (time: number) => {
      const counts = [1, 2, 3].map((n) => scale * n * (1 + minuteOf(time)));
      const buckets = {
        positive: { indexes: [0, 1, 3], counts },
        negative: { indexes: [], counts: [] },
      };
      const layout = {
        schema: CUSTOM_SCHEMA,
        customValues: [-1 / 3, 0.005, 1e9],
        zeroThreshold: 0,
      };
      return { ...histogramOf(0), ...layout, ...buckets, count: counts[0] * 6 };
    };
    await recent.write(
      seriesOf('custom', times, custom(1)),
      seriesOf('custom_float', times, custom(Math.SQRT2)),
      seriesOf('gauge', times, (time) => ({ ...histogramOf(60 - minuteOf(time)), hint: 'gauge' })),
    );
    // One at a time, because a server sorts the samples of one write by their type.
    for (const [i, time] of times.entries()) {
      const value = [histogramOf(i), 'stale' as const, 3, 4][(i >> 2) % 4];
      await recent.write(seriesOf('mixed', [time], () => value));
    }
    await recent.api('admin/tsdb/snapshot', {}, 'POST');
    const [copy, lines] = [await recent.copy(), await recent.lines()];
    for (const part of ['wal', 'snapshots']) {
      const opened = await open(await openInputFiles([join(copy, 'data', part)]));
      expect(opened.lines).toEqual(lines);
      const request = { query: 'rate(gauge[9m])', time: times[30] };
      const { warnings } = await opened.engine.query({ kind: 'local', db: 'prom' }, request);
      expect(warnings.join()).toContain('not a counter');
    }
  },
);

it.runIf(await hasPrometheus('3.5'))("takes metadata from a scraping server's log", async () => {
  const scraping = await startPrometheus({
    flags: ['--enable-feature=metadata-wal-records'],
    config: (address) =>
      `scrape_configs: [{ job_name: self, scrape_interval: 200ms, static_configs: [{ targets: ['${address}'] }] }]`,
  });
  onTestFinished(scraping.stop);
  const client = clientOf(scraping);
  await waitFor(
    'a scrape',
    async () => (await client.api('query', { query: 'up' })).data.result[0],
  );
  const { engine } = await open(await openInputFiles([await client.copy()]));
  for (const metric of [
    'go_goroutines',
    'go_gc_duration_seconds',
    'prometheus_tsdb_compaction_duration_seconds',
  ]) {
    const { data } = await client.api('metadata', { metric });
    expect(await engine.metadata({ kind: 'local', db: 'prom' }, { metric })).toEqual([
      { metric, ...data[metric][0] },
    ]);
  }
});

import { expect, it } from 'vitest';
import { fileOf, openStore, samplesIn } from '../ingest/testing/importing';
import {
  describeFile,
  describeTotals,
  fileWarnings,
  importWarnings,
} from '../model/import-sentences';

it('makes one import of several files, and keeps its report', async () => {
  const { importFiles, importReport } = await openStore();
  const report = await importFiles([
    fileOf('a value=1 1\nb value=1 1\nbroken', 'one.lp'),
    fileOf('<html>', 'page.html'),
    fileOf('b value=2 1\nb value=3', 'two.lp'),
  ]);
  expect(await importReport(report.id)).toEqual(report);
  expect([report.name, describeTotals(report), describeFile(report.files[0])]).toEqual([
    'one.lp and 2 more files',
    'Imported 4 rows into prom: 3 samples in 2 series of 2 metrics.',
    'line protocol, UTF-8, timestamps in seconds, 2 rows',
  ]);
  expect([...report.files.flatMap(fileWarnings), ...importWarnings(report)]).toEqual([
    'Skipped 1 bad line.',
    expect.stringMatching(/^Not imported. It seems to be an HTML page/),
    "Gave the import's time to 1 row without a timestamp (line 2).",
    expect.stringContaining('b value on line 2 of one.lp, replaced by line 1 of two.lp'),
  ]);
});

it('changes nothing when a file comes twice, and replaces an import only on success', async () => {
  const { store, importFiles } = await openStore();
  const files = [fileOf('a value=1 60')];
  const [first, second] = [await importFiles(files), await importFiles(files)];
  expect(await samplesIn(store, 'prom')).toEqual(['a 1 @60000']);
  await expect(importFiles([fileOf('')], { replace: first.id })).rejects.toThrow('empty');
  const third = await importFiles(files, { replace: second.id, precision: 'ms', db: 'other' });
  expect(
    store
      .snapshot()
      .imports()
      .map(({ id }) => id),
  ).toEqual([first.id, third.id]);
  expect(await samplesIn(store, 'other')).toEqual(['a 1 @60']);
});

it('answers queries during an import, shows none of it, and leaves nothing when canceled', async () => {
  const { store, importFiles } = await openStore();
  await importFiles([fileOf('old value=1 1')]);
  const keys = await store.kv.keys();
  const chunk = new TextEncoder().encode('new value=1 1\n'.repeat(1000));
  const stream = () => new ReadableStream<Uint8Array>({ pull: (to) => to.enqueue(chunk) });
  const cancel = new AbortController();
  let onRows = () => {};
  const hasRows = new Promise<void>((resolve) => (onRows = resolve));
  const importing = importFiles(
    [{ name: 'endless', size: 0, stream }],
    {},
    {
      signal: cancel.signal,
      onProgress: ({ rows }) => void (rows && onRows()),
    },
  );
  await hasRows;
  expect(await samplesIn(store, 'prom')).toEqual(['old 1 @1000']);
  cancel.abort();
  await expect(importing).rejects.toMatchObject({ kind: 'canceled' });
  expect(await store.kv.keys()).toEqual(keys);
});

it("adds writes to one running import, whatever a body's comments say", async () => {
  const { store, writeLines, writeSeries } = await openStore();
  const bytes = new TextEncoder().encode('# CONTEXT-DATABASE: other\na value=1 5\na value=');
  const samples = { times: Float64Array.of(6), values: Float64Array.of(2) };
  expect(await writeLines({ db: 'x', precision: 'ms', bytes })).toMatchObject({
    rows: 1,
    badLineCount: 1,
  });
  await writeSeries({ db: 'x', series: [{ labels: { __name__: 'a' }, samples }] });
  expect(await samplesIn(store, 'x')).toEqual(['a 1 @5', 'a 2 @6']);
  expect(store.snapshot().imports()).toMatchObject([{ kind: 'writes' }]);
});

import snappy from 'snappyjs';
import { expect, test } from 'vitest';
import { EMPTY_HISTOGRAM } from '../model/histogram/buckets';
import type { Labels } from '../model/labels';
import { writeHistogram } from '../remote/wire/histogram';
import { encodeBody, writeMessage } from '../remote/wire/message';
import { encodeWriteRequest } from '../remote/wire/write';
import { openApi } from './testing/client';

const WRITE = '/api/v1/write';
const V2 = { 'Content-Type': 'application/x-protobuf;proto=io.prometheus.write.v2.Request' };
const written = (headers: Headers) =>
  ['Samples', 'Histograms', 'Exemplars'].map((what) =>
    headers.get(`X-Prometheus-Remote-Write-${what}-Written`),
  );

/** A classic and a native histogram's series, with the symbols last. */
function requestV2(symbols = ['', '__name__', 'wait_sum', 'job', 'api', 'Waits.', 'size']) {
  return encodeBody((pbf) => {
    writeMessage(pbf, 5, () => {
      pbf.writePackedVarint(1, [1, 2, 3, 4]);
      for (const value of [1, 2]) {
        writeMessage(pbf, 2, () => {
          pbf.writeDoubleField(1, value);
          pbf.writeVarintField(2, value * 500_000);
        });
      }
      writeMessage(pbf, 4, () => pbf.writeDoubleField(2, 9));
      writeMessage(pbf, 5, () => {
        pbf.writeVarintField(1, 3);
        pbf.writeVarintField(3, 5);
      });
    });
    writeMessage(pbf, 5, () => {
      pbf.writePackedVarint(1, [1, 6]);
      const histogram = { ...EMPTY_HISTOGRAM, count: 3, zeroCount: 3 };
      writeMessage(pbf, 3, () => writeHistogram(pbf, histogram, 1_000_000));
    });
    for (const symbol of symbols) pbf.writeStringField(4, symbol);
  });
}

function requestV1(...all: [labels: Labels, times: number[]][]) {
  const series = all.map(([labels, times]) => ({
    labels,
    samples: { times: Float64Array.from(times), values: Float64Array.from(times, () => 1) },
  }));
  return encodeWriteRequest({ series, metadata: [] });
}

test('remote write 2.0 is stored with its metadata, and counted in the answer', async () => {
  const api = await openApi('');
  const { status, headers } = await api.post(WRITE, requestV2(), V2);
  expect([status, written(headers)]).toEqual([204, ['2', '1', '0']]);
  expect(await api.values('query=wait_sum{job="api"}&time=1000')).toEqual(['2']);
  expect(await api.values('query=histogram_count(size)&time=1000')).toEqual(['3']);
  expect((await api.get('/api/v1/metadata')).data).toEqual({
    wait: [{ type: 'histogram', help: 'Waits.', unit: '' }],
  });
});

test.each([
  ['2.0 without its type', requestV2(), {}, 400],
  ['2.0 by its version alone', requestV2(), { 'X-Prometheus-Remote-Write-Version': '2.0.0' }, 204],
  ['2.0 that lacks a symbol', requestV2(['', '__name__']), V2, 400],
  ['1.0 said to be 2.0', requestV1([{ a: 'b' }, [1]]), V2, 400],
  ['another message', requestV2(), { 'Content-Type': 'application/x-protobuf;proto=v3' }, 415],
])('%s', async (_, body, headers, status) => {
  expect((await (await openApi('')).post(WRITE, body, headers)).status).toBe(status);
});

const MANY = Object.fromEntries(Array.from({ length: 1001 }, (_, i) => [`l${i}`, 'x']));

test.each<[Labels, number[], RegExp, string]>([
  [{}, [1_000_000, 1.7e18], /stored 2 samples and skipped 1; in "a": .*1677 to 2262/, '2'],
  [MANY, [1_000_000], /stored 1 sample and skipped 1; in "a": .*1,000 labels/, '1'],
  [{ long: 'x'.repeat(2 ** 22) }, [1_000_000], /limit of 4 MiB/, '1'],
])(
  'what line protocol refuses is a 400, and the rest is kept, %#',
  async (labels, times, fault, kept) => {
    const api = await openApi('');
    const request = requestV1(
      [{ __name__: 'a', ...labels }, times],
      [{ __name__: 'b' }, [1_000_000]],
    );
    const { status, body, headers } = await api.post(WRITE, request);
    expect([status, body.error, written(headers)[0]]).toEqual([
      400,
      expect.stringMatching(fault),
      kept,
    ]);
    expect(await api.values('query=count({__name__=~"a|b"})&time=1000')).toEqual([kept]);
  },
);

test.each([
  ['series', WRITE, 0x0a, {}],
  ['series', WRITE, 0x1a, {}],
  ['series', WRITE, 0x2a, V2],
  ['queries', '/api/v1/read', 0x0a, {}],
])('too many empty %s are a 413 at %s, %#', async (what, path, tag, headers) => {
  const empties = new Uint8Array(600_000).map((_, i) => (i % 2 === 0 ? tag : 0));
  const { status, body } = await (await openApi('')).post(path, snappy.compress(empties), headers);
  expect([status, body.error]).toEqual([413, expect.stringContaining(`000 ${what}.`)]);
});

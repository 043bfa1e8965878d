import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeReadResponse, encodeReadRequest } from '../remote/wire/read';
import { encodeWriteRequest, WRITE_HEADERS } from '../remote/wire/write';
import { MAX_BODY_BYTES, MAX_DECOMPRESSED_BYTES } from './body';
import { LINES, openApi } from './testing/client';

function remoteWrite(name: string, value: number, metadata = [] as string[]) {
  const samples = {
    times: Float64Array.of(1_000_000, 1_030_000),
    values: Float64Array.of(value, 0),
    stale: Uint8Array.of(0, 1),
  };
  return encodeWriteRequest({
    series: [{ labels: { __name__: name, job: 'j' }, samples }],
    metadata: metadata.map((help) => ({ metric: name, type: 'gauge', help, unit: '' })),
  });
}

test('databases, retention policies and metric stores are apart', async () => {
  const api = await openApi('');
  const places = [
    ['', ''],
    ['', 'db=other'],
    ['', 'rp=week'],
    ['/prometheus/one', ''],
    ['/prometheus/two', ''],
    ['/prometheus/two', 'db=other'],
  ];
  for (const [i, [prefix, search]] of places.entries()) {
    const path = `${prefix}/api/v1/${i % 2 ? 'prom/' : ''}write?${search}`;
    expect((await api.post(path, remoteWrite('a', i))).status).toBe(204);
  }
  for (const [i, [prefix, search]] of places.entries()) {
    expect(await api.values(`query=a&time=1000&${search}`, prefix)).toEqual([`${i}`]);
  }
  expect(await api.values('query=a&time=1000&db=prom&rp=autogen')).toEqual(['0']);
  expect(await api.values('query=a&time=1000', '/prometheus/three')).toEqual([]);
});

test('remote read gives back what remote write took, staleness markers included', async () => {
  const api = await openApi('');
  await Promise.all(['a', 'b'].map((name) => api.post('/api/v1/write', remoteWrite(name, 0.1))));
  const matchers = [{ name: '__name__', op: '=~', value: 'a|c' }] as const;
  const request = encodeReadRequest([
    { start: 0, end: 1_030_000, matchers },
    { start: 0, end: 1_029_999, matchers },
  ]);
  const { bytes } = await api.post('/api/v1/read', request);
  const [[whole], [first, ...others]] = decodeReadResponse(bytes);
  expect(whole.labels).toEqual({ __name__: 'a', job: 'j' });
  expect(whole.samples.stale).toEqual(Uint8Array.of(0, 1));
  expect([first.samples.values, others]).toEqual([Float64Array.of(0.1), []]);
});

test('metadata can be narrowed', async () => {
  const api = await openApi('');
  for (const name of ['a', '__proto__'])
    await api.post('/api/v1/write', remoteWrite(name, 1, ['Help.']));
  const entries = [{ type: 'gauge', help: 'Help.', unit: '' }];
  const metadata = async (search: string) =>
    Object.entries((await api.get(`/api/v1/metadata?${search}`)).data);
  expect(await metadata('limit_per_metric=1')).toEqual([
    ['__proto__', entries],
    ['a', entries],
  ]);
  expect(await metadata('metric=a')).toEqual([['a', entries]]);
  expect(await metadata('limit=1')).toHaveLength(1);
});

test.each([
  [{ 'Content-Encoding': 'zstd' }, 415],
  [{ 'Content-Type': 'application/x-protobuf; proto=prometheus.WriteRequest' }, 204],
])('remote write with %j is a %i', async (headers, status) => {
  const api = await openApi('');
  const answer = await api.post('/api/v1/write', remoteWrite('a', 1), {
    ...WRITE_HEADERS,
    ...headers,
  });
  expect(answer.status).toBe(status);
});

test('line protocol takes a precision, gzip, and the type that curl gives it', async () => {
  const api = await openApi('');
  const form = { 'Content-Type': 'application/x-www-form-urlencoded' };
  await api.post('/write?db=x&precision=ms', 'a,n=1 value=1 1000000', form);
  await api.post('/write?db=x&precision=u', gzipSync('a,n=2 value=2 1000000000'), {
    'Content-Encoding': 'gzip',
  });
  expect(await api.values('query=a&time=1000&db=x')).toEqual(['1', '2']);
  expect((await api.post('/write?precision=days', 'a value=1 1')).status).toBe(400);
});

test('InfluxDB 2’s route takes a bucket for a database and a retention policy', async () => {
  const api = await openApi('');
  const write = (search: string) =>
    api.post(`/api/v2/write?org=o&precision=s&${search}`, 'a value=1 1000');
  const answers = [
    await write('bucket=x'),
    await write('bucket=y/week'),
    await write(''),
    await write('bucket=/'),
  ];
  expect(answers.map(({ status }) => status)).toEqual([204, 204, 400, 400]);
  expect(await api.values('query=a&time=1000&db=x')).toEqual(['1']);
  expect(await api.values('query=a&time=1000&db=y&rp=week')).toEqual(['1']);
});

test('a bad line is a 400 that names it, and the good lines are kept', async () => {
  const api = await openApi('');
  const { status, body } = await api.post('/write', 'a value=1 1000\na value= 1000');
  expect([status, body.error]).toEqual([400, expect.stringMatching(/^partial write: .*line 2/)]);
  expect(await api.values('query=a&time=1000')).toEqual(['1']);
});

test('statements answer in the shape of InfluxDB', async () => {
  const api = await openApi(LINES);
  expect(await api.get('/query?q=SHOW MEASUREMENTS')).toEqual({
    results: [
      {
        statement_id: 0,
        series: [{ name: 'measurements', columns: ['name'], values: [['a'], ['b']] }],
      },
    ],
  });
  const dropped = await api.post('/query', new URLSearchParams({ q: 'DROP MEASUREMENT a' }));
  expect(dropped.body).toEqual({ results: [{ statement_id: 0 }] });
  expect(await api.values('query=a&time=1000')).toEqual([]);
  expect(await api.send('/query?q=GRANT ALL')).toMatchObject({
    status: 400,
    body: { error: expect.any(String) },
  });
});

test('the statements that InfluxDB’s clients explore with are answered', async () => {
  const api = await openApi(`${LINES}\nc\\ d,t=x\\,y on=t,note="hi" 1000`);
  const tables = async (q: string) =>
    (await api.post('/query', new URLSearchParams({ q }))).body.results[0].series;
  expect(await tables('show field keys from "c d"')).toEqual([
    {
      name: 'c d',
      columns: ['fieldKey', 'fieldType'],
      values: expect.arrayContaining([
        ['note', 'string'],
        ['on', 'boolean'],
      ]),
    },
  ]);
  expect(await tables('SHOW TAG KEYS FROM /^[ab]$/')).toMatchObject([
    { name: 'a', columns: ['tagKey'], values: [['n']] },
    { name: 'b', values: [['http.code/x']] },
  ]);
  expect((await tables('show series'))[0].values.flat()).toEqual([
    'a,n=1',
    'a,n=2',
    'b,http.code/x=200',
    'c\\ d,t=x\\,y',
  ]);
  expect(await tables(`SHOW SERIES FROM a WHERE "n"::tag='2'`)).toEqual([
    { columns: ['key'], values: [['a,n=2']] },
  ]);
});

test('series are deleted by either route', async () => {
  const api = await openApi(LINES);
  expect((await api.post('/api/v1/admin/tsdb/delete_series')).status).toBe(400);
  expect((await api.post('/api/v1/admin/tsdb/delete_series?match[]=a&start=1030')).status).toBe(
    204,
  );
  expect(await api.values('query=a&time=1060')).toEqual(['1', '2']);
  const { body } = await api.send('/api/v1/series?match[]=a', { method: 'DELETE' });
  expect(body).toEqual({ status: 'success', data: { numDeleted: 2 } });
  expect(await api.values('query={__name__=~"a|b"}&time=1060')).toEqual(['4']);
});

test('a read-only server refuses every write, and still reads and backs up', async () => {
  const api = await openApi(LINES, { readOnly: true });
  const answers = [
    await api.post('/write', 'a,n=3 value=1 1000'),
    await api.post('/api/v1/write', remoteWrite('a', 1)),
    await api.post('/prometheus/one/api/v1/prom/write', remoteWrite('a', 1)),
    await api.post('/api/v1/admin/tsdb/delete_series?match[]=a'),
    await api.send('/api/v1/series?match[]=a', { method: 'DELETE' }),
    await api.send('/query?q=SHOW DATABASES; DROP MEASUREMENT a'),
  ];
  for (const { status, body } of answers)
    expect([status, body.error]).toEqual([403, expect.stringContaining('--data')]);
  expect(await api.values('query=a&time=1000')).toEqual(['1', '2']);
  expect((await api.send('/query?q=SHOW DATABASES')).status).toBe(200);
  expect((await api.post('/debug/ctrl?mod=backup&isInc=false')).status).toBe(200);
});

test.each(['', 'mod=flush', 'mod=backup&isInc=maybe', 'mod=backup&backupPath=backups'])(
  '/debug/ctrl?%s is refused',
  async (search) => {
    expect((await (await openApi(LINES)).post(`/debug/ctrl?${search}`)).status).toBe(400);
  },
);

test('bodies are limited as sent and once decompressed', async () => {
  const api = await openApi('');
  const gzip = { 'Content-Encoding': 'gzip' };
  const mebibyte = gzipSync(new Uint8Array(2 ** 20));
  const expands = Buffer.concat(Array(MAX_DECOMPRESSED_BYTES / 2 ** 20 + 1).fill(mebibyte));
  const claimsGigabyte = Uint8Array.of(0x80, 0x80, 0x80, 0x80, 0x04, 0);
  expect((await api.post('/write', new Uint8Array(MAX_BODY_BYTES + 1))).status).toBe(413);
  expect((await api.post('/write', expands, gzip)).status).toBe(413);
  expect((await api.post('/write', gzipSync(expands), gzip)).status).toBe(415);
  expect((await api.post('/api/v1/write', claimsGigabyte)).status).toBe(413);
  expect((await api.post('/api/v1/read', claimsGigabyte)).status).toBe(413);
  expect((await api.post('/write', gzipSync(LINES).subarray(0, 30), gzip)).status).toBe(400);
  expect((await api.post('/api/v1/write', 'not snappy')).status).toBe(400);
});

import { expect, test } from 'vitest';
import { LINES, openApi } from './testing/client';

const UP = 'up,__name__=up,instance=localhost:8080,job=container value=2 1709258312000000000';

test('an openGemini row answers with its labels, and seven points in a range', async () => {
  const api = await openApi(UP);
  const metric = { __name__: 'up', instance: 'localhost:8080', job: 'container' };
  expect(await api.get('/api/v1/query?query=up&time=1709258312')).toEqual({
    status: 'success',
    data: { resultType: 'vector', result: [{ metric, value: [1709258312, '2'] }] },
  });
  const { data } = await api.get(
    '/api/v1/query_range?query=up&start=1709258312&end=1709258402&step=15s',
  );
  const values = [0, 1, 2, 3, 4, 5, 6].map((i) => [1709258312 + i * 15, '2']);
  expect(data.result).toEqual([{ metric, values }]);
});

test('a form wins over the URL, and both give match[]', async () => {
  const api = await openApi(LINES);
  const form = new URLSearchParams({ query: 'b', 'match[]': 'b' });
  const answer = await api.post('/api/v1/query?query=a&time=1000', form);
  expect(answer.body.data.result).toMatchObject([{ value: [1000, '4'] }]);
  const multipart = new FormData();
  multipart.set('match[]', 'b');
  expect((await api.post('/api/v1/series?match[]=a', multipart)).body.data).toHaveLength(3);
});

test.each(['lookback_delta', 'lookback-delta'])('%s sets the lookback', async (name) => {
  const api = await openApi(LINES);
  expect(await api.values(`query=a&time=1090&${name}=1m`)).toEqual(['3']);
  expect(await api.values(`query=a&time=1400&${name}=600`)).toEqual(['1', '3']);
});

test.each(['query?query=a&time=1000', 'series?match[]=a', 'label/n/values?'])(
  'limit cuts %s short, and warns only then',
  async (path) => {
    const api = await openApi(LINES);
    const cut = await api.get(`/api/v1/${path}&limit=1`);
    expect(cut.data.result ?? cut.data).toHaveLength(1);
    expect(cut.warnings).toEqual(['results truncated due to limit']);
    expect(await api.get(`/api/v1/${path}&limit=2`)).toEqual(
      await api.get(`/api/v1/${path}&limit=0`),
    );
    expect(await api.get(`/api/v1/${path}&limit=-1`)).toMatchObject({ errorType: 'bad_data' });
  },
);

test.each([
  [undefined, { infos: [expect.stringContaining('might not be a counter')] }],
  ['2.50', { warnings: [expect.stringContaining('might not be a counter')] }],
  ['2.42', {}],
])('under the dialect %s an info comes as %j', async (dialect, expected) => {
  const api = await openApi(LINES, { dialect });
  const { warnings, infos } = await api.get('/api/v1/query?query=rate(a[5m])&time=1060');
  expect({ warnings, infos }).toEqual(expected);
});

test('a label name may be escaped or percent-encoded', async () => {
  const api = await openApi(LINES);
  expect((await api.get('/api/v1/label/U__http_2e_code_2f_x/values')).data).toEqual(['200']);
  expect((await api.get('/api/v1/label/http.code%2Fx/values')).data).toEqual(['200']);
  expect((await api.get('/api/v1/label/U___ffffff_/values')).data).toEqual([]);
});

test('a large answer is whole', async () => {
  const api = await openApi(
    Array.from({ length: 3000 }, (_, n) => `a,n=${n} value=1 1000`).join('\n'),
  );
  expect(await api.values('query=a&time=1000')).toHaveLength(3000);
});

const SLOW = 'max_over_time(quantile_over_time(0.5, vector(time())[1d:1s])[1d:1s])';

test('a query that runs out of time is a 503', async () => {
  const api = await openApi('');
  const answer = await api.post('/api/v1/query?timeout=20ms', new URLSearchParams({ query: SLOW }));
  expect(answer).toMatchObject({ status: 503, body: { errorType: 'timeout' } });
});

test('an aborted request cancels its query', async () => {
  const api = await openApi('');
  const answer = await api.send(`/api/v1/query?query=${SLOW}`, { signal: AbortSignal.timeout(20) });
  expect(answer).toMatchObject({ status: 499, body: { errorType: 'canceled' } });
});

test('unknown routes and methods get the envelope too', async () => {
  const api = await openApi('');
  expect(await api.send('/api/v1/alertmanagers')).toMatchObject({
    status: 404,
    body: { status: 'error' },
  });
  const { status, headers } = await api.send('/api/v1/series', { method: 'PATCH' });
  expect([status, headers.get('Allow')]).toEqual([405, 'GET, POST, DELETE']);
});

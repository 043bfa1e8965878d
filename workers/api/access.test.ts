import { expect, test } from 'vitest';
import { openApi } from './testing/client';

const READ = '/api/v1/labels';
const FOREIGN = 'https://other.example';

test.each([
  [{}, 200],
  [{ Origin: 'http://localhost' }, 200],
  [{ 'Sec-Fetch-Site': 'none' }, 200],
  [{ Origin: FOREIGN }, 403],
  [{ Origin: 'http://localhost:3000' }, 403],
  [{ Origin: 'null' }, 403],
  [{ 'Sec-Fetch-Site': 'cross-site' }, 403],
  [{ 'Sec-Fetch-Site': 'same-site' }, 403],
])('a request with %j gets %i', async (headers, status) => {
  const api = await openApi('a value=1 1000');
  const read = await api.send(READ, { headers });
  expect([read.status, read.headers.get('Access-Control-Allow-Origin')]).toEqual([status, null]);
  await api.post('/write', 'a value=2 1000', headers);
  expect(await api.values('query=a&time=1000')).toEqual([status === 200 ? '2' : '1']);
});

test('an allowed origin passes its preflight, and can read failures too', async () => {
  const api = await openApi('', { origins: [FOREIGN], token: 'secret' });
  const preflight = await api.send(READ, {
    method: 'OPTIONS',
    headers: { Origin: FOREIGN, 'Access-Control-Request-Headers': 'authorization' },
  });
  expect(preflight.status).toBe(204);
  expect(preflight.headers.get('Access-Control-Allow-Headers')).toBe('authorization');

  const headers = { Origin: FOREIGN, Authorization: 'Bearer secret' };
  const answers = [
    await api.send(READ, { headers }),
    await api.send('/api/v1/query', { headers }),
    await api.send(READ, { headers: { Origin: FOREIGN } }),
    await api.send(READ, { headers: { ...headers, Origin: `${FOREIGN}.test` } }),
  ];
  expect(
    answers.map((one) => [one.status, one.headers.get('Access-Control-Allow-Origin')]),
  ).toEqual([
    [200, FOREIGN],
    [400, FOREIGN],
    [401, FOREIGN],
    [403, null],
  ]);
});

test('without a token, only the names of this machine are answered', async () => {
  const api = await openApi('');
  expect((await api.send(`http://127.0.0.1:8086${READ}`)).status).toBe(200);
  expect((await api.send(`http://localhost.example${READ}`)).status).toBe(403);
});

test.each([
  ['Bearer secret', 200],
  ['Token secret', 200],
  [`Basic ${btoa('anyone:secret')}`, 200],
  ['Bearer secre', 403],
  [`Basic ${btoa('secret:')}`, 403],
  ['Basic !', 401],
  ['', 401],
])('with a token, the authorization %j gets %i', async (Authorization, status) => {
  const api = await openApi('', { token: 'secret' });
  const answer = await api.send(`http://metrics.example${READ}`, { headers: { Authorization } });
  expect(answer.status).toBe(status);
});

test.each([
  ['u=anyone&p=secret', 200],
  ['u=secret&p=other', 403],
  ['u=secret', 401],
])('with a token, the parameters %s get %i', async (search, status) => {
  const api = await openApi('', { token: 'secret' });
  expect((await api.send(`/query?q=SHOW DATABASES&${search}`)).status).toBe(status);
});

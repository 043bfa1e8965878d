import { afterEach, expect, it, vi } from 'vitest';
import { explainNoAnswer } from './no-answer';

afterEach(() => vi.unstubAllGlobals());

const url = 'http://example.org:9090';

it.each([
  [[], /as mixed content.*Give its https:.*`ferula --remote http:\/\/example.org:9090`/],
  [[{ url, via: 'https://page/0' }], /command that forwards .* has stopped. Start it again/],
])(
  'on an HTTPS page with the forwards %j, says why there was no answer',
  async (forwards, sentence) => {
    vi.stubGlobal('location', new URL('https://page/'));
    vi.stubGlobal('fetch', () => Promise.reject(new TypeError('Failed to fetch')));
    const failure = await explainNoAnswer({ url, forwards }, url, undefined, AbortSignal.abort());
    expect(failure.message).toMatch(sentence);
  },
);

it.each([
  [url, 'the browser is offline'],
  ['http://localhost:9090', 'a server that is not running'],
])('while offline, says of %s: %s', async (url, words) => {
  vi.stubGlobal('location', new URL('http://page/'));
  vi.stubGlobal('navigator', { onLine: false });
  vi.stubGlobal('fetch', () => Promise.reject(new TypeError('Failed to fetch')));
  const failure = await explainNoAnswer({ url }, url, undefined, AbortSignal.abort());
  expect(failure.message).toContain(words);
});

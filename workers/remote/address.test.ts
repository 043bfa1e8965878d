import { expect, it } from 'vitest';
import { commandForWriting, forwardedUrl, parseServerUrl } from './address';
import { defaultWriteUrl, readWriteUrl } from './transfer/write-url';

it.each([
  [' localhost:9090/ ', 'http://localhost:9090'],
  ['https://example.org/prom/graph?g0.expr=up', 'https://example.org/prom'],
  ['http://example.org/select/0/prometheus/api/v1/query', 'http://example.org/select/0/prometheus'],
  ['HTTP://Example.org:8428/vmui/#/?g0.expr=up', 'http://example.org:8428'],
])('reads the address %j', (text, url) => {
  expect(parseServerUrl(text)).toEqual({ url });
});

it('keeps credentials out of URLs and messages', () => {
  expect(parseServerUrl('https://ann:p%40ss@example.org')).toEqual({
    url: 'https://example.org',
    auth: { kind: 'basic', user: 'ann', password: 'p@ss' },
  });
  expect(() => parseServerUrl('ftp://ann:secret@example.org')).toThrow(
    /^(?!.*secret).*not the URL/,
  );
  expect(() => readWriteUrl('http://ann:secret@example.org/write')).toThrow('without credentials');
});

it('forwards only what lies under a forwarded URL', () => {
  const server = { url: '', forwards: [{ url: 'http://a/prom', via: 'http://page/0' }] };
  expect(forwardedUrl(server, 'http://a/prom/api/v1/query')).toBe('http://page/0/api/v1/query');
  expect(forwardedUrl(server, 'http://a/prometheus/api/v1/query')).toBeUndefined();
});

it.each([
  ['prometheus', 'http://a/p', 'http://a/p/api/v1/write', ''],
  ['mimir', 'http://a/prometheus', 'http://a/api/v1/push', ' --remote http://a'],
  ['thanos', 'http://a:10902', 'http://a:19291/api/v1/receive', ' --remote http://a:19291'],
  [
    'victoriametrics',
    'http://a:8481/select/7/prometheus',
    'http://a:8480/insert/7/prometheus/api/v1/write',
    ' --remote http://a:8480',
  ],
] as const)('knows where %s takes writes', (product, url, writeUrl, more) => {
  expect(defaultWriteUrl({ url, product }, 'remote-write')).toBe(writeUrl);
  expect(commandForWriting({ url }, writeUrl)).toBe(`ferula --remote ${url}${more}`);
});

import { FerulaError } from '../../model/errors';
import type { Server } from '../../model/server';
import { apiUrl, parseHttpUrl } from '../address';

export type PushFormat = 'remote-write' | 'line-protocol';

/** Line protocol has no way to name a metric store. */
export function pushFormatsOf({ metricStore }: Server): PushFormat[] {
  return metricStore ? ['remote-write'] : ['remote-write', 'line-protocol'];
}

/** Where each kind of server usually takes writes. */
export function defaultWriteUrl(server: Server, format: PushFormat): string {
  const { url, product } = server;
  const lines = format === 'line-protocol';
  const cluster = /^(.*)\/select\/([^/]+)\/prometheus$/.exec(url);
  if (cluster) {
    const insert = `${cluster[1].replace(/:8481$/, ':8480')}/insert/${cluster[2]}`;
    return insert + (lines ? '/influx/write' : '/prometheus/api/v1/write');
  }
  const root = url.replace(/\/prometheus$/, '');
  if (product === 'mimir') return `${root}/api/v1/push${lines ? '/influx/write' : ''}`;
  if (lines) return `${root}/write`;
  if (product !== 'thanos') return apiUrl(server, 'write');
  const { protocol, hostname } = new URL(url);
  return `${protocol}//${hostname}:19291/api/v1/receive`;
}

/** A write URL as typed. What belongs to the server's settings is refused rather than dropped. */
export function readWriteUrl(text: string): string {
  const { url, auth } = parseHttpUrl(text);
  if (!auth && url.search === '') return url.origin + url.pathname;
  throw new FerulaError(
    'input',
    'Give the write URL without credentials or parameters. Those come from the server’s settings.',
  );
}

import { FerulaError } from '../model/errors';
import type { Credentials, Server } from '../model/server';
import type { SourceRef } from '../model/source';

/** What people paste from a server's own page or from a client's settings. */
const PASTED_TAIL = /\/(api\/v1(\/.*)?|graph|vmui(\/.*)?|query)$/;

/**
 * Reads a server's address as typed. A user and password in it are moved out, so that the URL is
 * safe to show; errors never repeat the text, for the same reason.
 */
export function parseServerUrl(text: string): Pick<Server, 'url' | 'auth'> {
  const { url, auth } = parseHttpUrl(text);
  const path = url.pathname.replace(/\/+$/, '').replace(PASTED_TAIL, '');
  return { url: url.origin + path, ...(auth && { auth }) };
}

export function parseHttpUrl(text: string): { url: URL; auth?: Credentials } {
  const typed = text.trim();
  const whole = typed.includes('://') ? typed : `http://${typed}`;
  if (!/^https?:\/\/[^/]/i.test(whole) || !URL.canParse(whole)) {
    throw new FerulaError(
      'input',
      'That is not the URL of a server. Give one such as http://localhost:9090 or https://example.org/prometheus.',
    );
  }
  const url = new URL(whole);
  if (url.username === '' && url.password === '') return { url };
  const [user, password] = [url.username, url.password].map(percentDecoded);
  url.username = url.password = '';
  return { url, auth: { kind: 'basic', user, password } };
}

/** Text that is not validly encoded stays as it is. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The URL of a route of the Prometheus API, such as `query`. */
export function apiUrl(server: Server, route: string): string {
  const store = server.metricStore ? `/prometheus/${encodeURIComponent(server.metricStore)}` : '';
  return `${server.url}${store}/api/v1/${route}`;
}

/** Where `ferula --remote` takes requests for a URL, if it does. */
export function forwardedUrl({ forwards = [] }: Server, url: string): string | undefined {
  const [closest] = forwards
    .filter((forward) => `${url}/`.startsWith(`${forward.url}/`))
    .sort((a, b) => b.url.length - a.url.length);
  return closest && closest.via + url.slice(closest.url.length);
}

/** Tells servers apart, in lists and links: the URL, and what narrows it. It holds no secret. */
export function serverId({ url, tenant, db, rp, metricStore }: Server): string {
  const scope = [tenant?.value, db, rp, metricStore].filter(Boolean).join('/');
  return url + (scope && ` (${scope})`);
}

/** What sentences call a server. */
export function serverName(server: Server): string {
  return serverId(server).replace(/^https?:\/\//, '');
}

/** The command that forwards to these URLs, quoted for a shell. */
export function forwardCommand(...urls: string[]): string {
  return ['ferula', ...[...new Set(urls)].map((url) => `--remote ${shellWord(url)}`)].join(' ');
}

/** The command that lets a page both write to a server and query it. */
export function commandForWriting(server: Server, writeUrl: string): string {
  const isElsewhere = !writeUrl.startsWith(`${server.url}/`) && URL.canParse(writeUrl);
  return forwardCommand(server.url, isElsewhere ? new URL(writeUrl).origin : server.url);
}

export function sourceName(ref: SourceRef): string {
  return ref.kind === 'local' ? ref.db : serverName(ref.server);
}

/** A URL as one word of a shell's command. */
export function shellWord(url: string): string {
  return /^[\w:/.%@-]+$/.test(url) ? url : `'${url.replaceAll("'", '%27')}'`;
}

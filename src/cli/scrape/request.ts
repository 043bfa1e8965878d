import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import http, { type IncomingMessage } from 'node:http';
import https, { type RequestOptions } from 'node:https';
import { pipeline, Readable } from 'node:stream';
import type { SecureVersion } from 'node:tls';
import { createGunzip } from 'node:zlib';
import { version } from '../../../package.json';
import { systemCause } from '../../../workers/remote/no-answer';
import type { Access, Secret } from '../../../workers/scrape/job';
import type { ScraperParts } from '../../../workers/scrape/scraper';
import { causeOf, codeOf } from '../system-errors';

const MOST_REDIRECTS = 10;

async function reveal({ text, file }: Secret = {}): Promise<string | undefined> {
  if (file === undefined) return text;
  return readFile(file, 'utf8').then(
    (content) => content.trim(),
    (error) => Promise.reject(new Error(`Cannot read ${file}: ${causeOf(error)}.`)),
  );
}

async function optionsOf({
  basic,
  authorization,
  headers: own = [],
  tls,
}: Access): Promise<RequestOptions> {
  const headers: Record<string, string[]> = {};
  for (const [name, value] of own) (headers[name] ??= []).push((await reveal(value)) ?? '');
  if (authorization)
    headers.Authorization = [
      `${authorization.type} ${(await reveal(authorization.credentials)) ?? ''}`,
    ];
  return {
    headers,
    auth:
      basic && `${(await reveal(basic.username)) ?? ''}:${(await reveal(basic.password)) ?? ''}`,
    ca: await reveal(tls?.ca),
    cert: await reveal(tls?.cert),
    key: await reveal(tls?.key),
    servername: tls?.serverName,
    rejectUnauthorized: !tls?.insecure,
    minVersion: tls?.minVersion as SecureVersion | undefined,
    maxVersion: tls?.maxVersion as SecureVersion | undefined,
  };
}

async function get(url: URL, options: RequestOptions): Promise<IncomingMessage> {
  const request = (url.protocol === 'https:' ? https : http).get(url, options);
  try {
    // An abort after the answer began would otherwise be an uncaught error.
    return (
      await once(
        request.on('error', () => undefined),
        'response',
      )
    )[0];
  } catch (error) {
    // The target closed an idle connection just as it was used again.
    if (request.reusedSocket && codeOf(error) === 'ECONNRESET') return get(url, options);
    const code = codeOf(error) ?? '';
    const cause = code.match(/CERT|SIGNATURE/)
      ? `its TLS certificate is refused (${code}). Check tls_config`
      : systemCause(code);
    throw new Error(`It is unreachable: ${cause}.`);
  }
}

/** Node's `fetch` takes no TLS settings. A redirect may not leave the target that was named. */
export const fetchTarget: ScraperParts['fetch'] = async (
  { job, url, shown },
  { headers, signal },
) => {
  const options = await optionsOf(job.access);
  options.signal = signal;
  options.headers = {
    ...headers,
    'Accept-Encoding': 'gzip',
    'User-Agent': `Ferula/${version}`,
    'X-Prometheus-Scrape-Timeout-Seconds': String(shown.timeout / 1000),
    ...options.headers,
  };
  let address = new URL(url);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const answer = await get(address, options);
    const {
      statusCode: status = 0,
      headers: { location, ...answered },
    } = answer;
    if (status === 200) {
      const body =
        answered['content-encoding'] === 'gzip'
          ? pipeline(answer, createGunzip(), () => undefined)
          : answer;
      const stream = Readable.toWeb(body) as ReadableStream<Uint8Array>;
      return new Response(stream, { headers: { 'Content-Type': answered['content-type'] ?? '' } });
    }
    answer.destroy();
    const next = location && URL.canParse(location, address) && new URL(location, address);
    if (!next || !job.access.followRedirects || status < 300 || status > 399) {
      throw new Error(`It answered with HTTP status ${status}.`);
    }
    if (next.origin !== address.origin) {
      throw new Error(
        `It redirects to ${next.origin}, which was not named. Scrape that address instead.`,
      );
    }
    address = next;
  }
  throw new Error(`It redirects more than ${MOST_REDIRECTS} times.`);
};

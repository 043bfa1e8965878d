import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { getMimeType } from 'hono/utils/mime';

export const BUILT_APP = fileURLToPath(new URL('../../dist/app', import.meta.url));

/** A file's text, or what makes its pieces for each request. */
type Content = string | (() => AsyncIterable<string>);

export interface Site {
  /** Ends in a slash. */
  url: string;
  /** Files served in place of the built ones, or beside them, by their path under `url`. */
  overrides: Map<string, Content>;
  /** The path of every request so far. */
  requests: string[];
  close(): Promise<void>;
}

/** Serves the production build on a free loopback port, as a plain static host would. */
export async function serveSite(base = '/'): Promise<Site> {
  if (!existsSync(BUILT_APP)) throw new Error('Build the app first: npm run build:app');
  const overrides = new Map<string, Content>();
  const requests: string[] = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? '/', 'http://localhost');
    requests.push(pathname);
    const path = pathname.slice(base.length) || 'index.html';
    const body = pathname.startsWith(base)
      ? (overrides.get(path) ?? (await readFile(join(BUILT_APP, path)).catch(() => undefined)))
      : undefined;
    const headers = { 'content-type': getMimeType(path) ?? 'text/plain' };
    response.writeHead(body === undefined ? 404 : 200, headers);
    if (typeof body === 'function') pipeline(body, response, () => undefined);
    else response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`,
    overrides,
    requests,
    async close() {
      server.closeAllConnections();
      await new Promise((closed) => server.close(closed));
    },
  };
}

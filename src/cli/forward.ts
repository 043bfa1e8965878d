import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import type { Launch } from '../../workers/model/launch';
import type { Server } from '../../workers/model/server';
import { parseServerUrl } from '../../workers/remote/address';
import { authorization } from '../../workers/remote/credentials';
import { FORWARD_FAILURE_HEADER, systemCode } from '../../workers/remote/no-answer';

const MAX_BODY_BYTES = 64 * 2 ** 20;

/** Headers that belong to this hop or to the page's origin. The rest, a tenant's included, pass. */
const NOT_FORWARDED =
  /^(host|origin|referer|cookie|connection|keep-alive|upgrade|expect|te|trailer|transfer-encoding|content-length|accept-encoding|(sec|proxy)-.*)$/;
const PASSED_BACK = ['Content-Type', 'Retry-After', 'X-Geminidb-Version'];

interface Forwarding {
  remotes: Launch['remotes'];
  /** Mount these behind the check of `Host` and `Origin`. */
  routes: Hono;
}

/**
 * Forwards from the page's own origin to the given URLs, and to nothing else. Credentials in a URL
 * stay in this process: the page never learns them.
 */
export function createForwarding(urls: readonly string[]): Forwarding {
  const routes = new Hono();
  const remotes = urls.map(parseServerUrl).map((server, i) => {
    const via = `/ferula/remote/${i}`;
    routes.on(['GET', 'POST'], `${via}/*`, bodyLimit({ maxSize: MAX_BODY_BYTES }), ({ req }) =>
      forward(req.raw, via, server),
    );
    return { url: server.url, via };
  });
  return { remotes, routes };
}

async function forward(request: Request, via: string, server: Server): Promise<Response> {
  const { pathname, search } = new URL(request.url);
  const path = pathname.slice(via.length);
  // URL has resolved plain dot segments; a server that decodes twice would find these ones.
  if (!`${pathname}/`.startsWith(`${via}/`) || /%(25)*(2f|5c|2e)|\.\.;/i.test(path)) {
    return new Response(`Only paths under ${server.url} are forwarded.\n`, { status: 403 });
  }
  const headers = new Headers([...request.headers].filter(([name]) => !NOT_FORWARDED.test(name)));
  if (server.auth && !headers.has('Authorization')) {
    headers.set('Authorization', authorization(server.auth));
  }
  try {
    const answer = await fetch(server.url + path + search, {
      method: request.method,
      headers,
      body: request.method === 'POST' ? await request.arrayBuffer() : undefined,
      redirect: 'manual',
      signal: request.signal,
    });
    return new Response(answer.body, { status: answer.status, headers: passedBack(answer) });
  } catch (error) {
    const failure = { [FORWARD_FAILURE_HEADER]: systemCode(error) || 'unknown' };
    return new Response(`${server.url} gave no answer.\n`, { status: 502, headers: failure });
  }
}

/** The answer arrives on the origin that holds the user's data, so it may not run or redirect. */
function passedBack({ headers }: Response): Headers {
  const passed = new Headers({
    'Content-Security-Policy': "sandbox; default-src 'none'",
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
  });
  for (const name of PASSED_BACK) {
    const value = headers.get(name);
    if (value !== null) passed.set(name, value);
  }
  // The page's own policy lets it load scripts from its origin.
  if (/script/i.test(passed.get('Content-Type') ?? '')) passed.set('Content-Type', 'text/plain');
  return passed;
}

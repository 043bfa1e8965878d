import { FerulaError } from '../model/errors';
import type { Server } from '../model/server';
import { forwardCommand, forwardedUrl, serverName } from './address';

/** Set by `ferula --remote`, to the system's error code, when it got no answer to pass on. */
export const FORWARD_FAILURE_HEADER = 'Ferula-Forward-Failure';

const SYSTEM_CAUSES: readonly (readonly [RegExp, string])[] = [
  [/ECONNREFUSED/, 'nothing listens on that port. Check the port, and that the server is running'],
  [/ENOTFOUND|EAI_AGAIN/, 'its host name is unknown. Check the spelling, and your VPN or DNS'],
  [
    /ECONNRESET|EPIPE|UND_ERR_SOCKET/,
    'the connection broke off. Check that it is still running, then try again',
  ],
  [/TIMEOUT|TIMEDOUT|UNREACH/, 'no packet came back. Check the address, your VPN and the firewall'],
  [
    /CERT|SIGNATURE/,
    'its TLS certificate is not trusted. Name the authority’s certificate in NODE_EXTRA_CA_CERTS',
  ],
  [/SSL|TLS/, 'it does not speak TLS there. Try http:// in place of https://'],
];

/** Node's `fetch` keeps the system's error code on its error's cause. */
export function systemCode(error: unknown): string {
  const { cause } = error as { cause?: { code?: unknown } };
  return typeof cause?.code === 'string' ? cause.code : '';
}

/** What a system error's code means, and what to check. */
export function systemCause(code: string): string {
  const [, cause = 'it gave no answer. Check the URL, and that the server is running'] =
    SYSTEM_CAUSES.find(([pattern]) => pattern.test(code)) ?? [];
  return cause;
}

export function unreachable(server: Server, code: string): FerulaError {
  return failure('unreachable', `${serverName(server)} is unreachable: ${systemCause(code)}.`);
}

/** Node says why a request failed. A browser hides it, so the cause is narrowed down by evidence. */
export async function explainNoAnswer(
  server: Server,
  url: string,
  error: unknown,
  signal: AbortSignal,
): Promise<FerulaError> {
  if (typeof location === 'undefined') return unreachable(server, systemCode(error));
  const name = serverName(server);
  const command = `\`${forwardCommand(server.url)}\``;
  if (forwardedUrl(server, url)) {
    return failure(
      'unreachable',
      `The ferula command that forwards to ${name} has stopped. Start it again: ${command}.`,
    );
  }
  const wayRound = `run ${command} and use the page that it opens`;
  if (isMixedContent(url)) {
    return failure(
      'mixed-content',
      `The browser blocks ${name} as mixed content: this page is HTTPS and the server is plain HTTP. Give its https:// address, or ${wayRound}.`,
    );
  }
  if (!navigator.onLine && !isLoopback(url)) {
    return failure(
      'unreachable',
      `${name} is unreachable, as the browser is offline. Try again once it is back on the network. Data in this browser needs none.`,
    );
  }
  if (await answersUnreadably(url, signal)) {
    const extra =
      server.auth || server.tenant
        ? ', CORS rules that refuse the credentials or tenant header,'
        : ',';
    return failure(
      'cors',
      `${name} answers, but the browser blocks the answer (CORS) and hides the reason. The likely ones are a server that does not allow ${location.origin}${extra} a wrong path prefix, or a login in front of it. To get round CORS and see the real answer, ${wayRound}.`,
    );
  }
  return failure(
    'unreachable',
    `${name} is unreachable, and the browser hides the reason. The likely ones are a server that is not running, a wrong host or port, an untrusted certificate, or a browser rule such as CORS or local network access. Check the URL, or ${wayRound}.`,
  );
}

/** Browsers count loopback as secure. */
export function isMixedContent(url: string): boolean {
  return location.protocol === 'https:' && new URL(url).protocol === 'http:' && !isLoopback(url);
}

function isLoopback(url: string): boolean {
  return /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

/** A request that asks to read nothing is exempt from CORS, so it shows whether anything is there. */
export function answersUnreadably(url: string, signal: AbortSignal): Promise<boolean> {
  return fetch(url, { mode: 'no-cors', credentials: 'omit', cache: 'no-store', signal }).then(
    () => true,
    () => false,
  );
}

function failure(code: string, message: string): FerulaError {
  return new FerulaError('remote', message, { code });
}

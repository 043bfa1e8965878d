import { FerulaError, type ErrorKind } from '../model/errors';
import type { Server } from '../model/server';
import { serverName } from './address';
import { withoutSecrets } from './credentials';
import { textOf, type Reply } from './http';

const QUOTED_LENGTH = 400;
export const NO_DATABASE = /database not found/i;
const SYNTAX_ERROR = /unparsed data|unexpected token|cannot parse|(unknown|unsupported) func/i;

interface Evidence {
  status: number;
  /** Present when the body is the API's own error envelope. */
  errorType?: string;
  /** The server's own words. Empty for a web page. */
  words: string;
  isPage: boolean;
  retryAfter?: number;
  server: Server;
}

interface Refusal {
  code: string;
  kind: ErrorKind;
  applies(evidence: Evidence): boolean;
  /** What the server did, and the next step. */
  say(evidence: Evidence): readonly [string, string];
}

/** The first that applies is the one reported. */
const REFUSALS: readonly Refusal[] = [
  {
    code: 'unauthorized',
    kind: 'denied',
    applies: ({ status }) => status === 401,
    say: ({ server, words }) => [
      server.auth ? 'did not accept the credentials' : 'asks for credentials',
      /org id/i.test(words)
        ? 'Give it a tenant, in the header X-Scope-OrgID'
        : `${server.auth ? 'Check the' : 'Give it a'} user and password, or token`,
    ],
  },
  {
    code: 'forbidden',
    kind: 'denied',
    applies: ({ status }) => status === 403,
    say: () => [
      'forbids this request',
      'Check the tenant, and that these credentials have the right to it',
    ],
  },
  {
    code: 'login-page',
    kind: 'denied',
    applies: ({ status }) => status >= 300 && status < 400,
    say: () => [
      'answered with a redirect, to a login page or a new address',
      'Give the URL that it leads to, or credentials that need no login page',
    ],
  },
  {
    code: 'login-page',
    kind: 'denied',
    applies: ({ status, isPage }) => status < 300 && isPage,
    say: () => [
      'sent a web page in place of JSON, most likely a login page',
      'Give a token or password that gets past the login, and check the path prefix',
    ],
  },
  {
    code: 'no-database',
    kind: 'remote',
    applies: ({ status, words }) => status === 404 && NO_DATABASE.test(words),
    say: ({ server }) => [
      'has no such database',
      `Check its name, or run \`CREATE DATABASE ${JSON.stringify(server.db ?? 'prom')}\` there`,
    ],
  },
  {
    code: 'wrong-prefix',
    kind: 'remote',
    applies: ({ status, errorType, words }) =>
      status === 404 ||
      status === 405 ||
      (status === 400 && !errorType && /unsupported (path|url)/i.test(words)),
    say: () => [
      'has no such API at this path',
      'Check the path prefix: Mimir’s is /prometheus, a VictoriaMetrics cluster’s /select/0/prometheus, and most others have none',
    ],
  },
  {
    code: 'bad-request',
    kind: 'input',
    // VictoriaMetrics answers a syntax error with 422.
    applies: ({ status, words }) => status === 400 || (status === 422 && SYNTAX_ERROR.test(words)),
    say: () => [
      'refused the request as invalid',
      'Correct the query or its range; an older server may lack newer syntax',
    ],
  },
  {
    code: 'cannot-run',
    kind: 'execution',
    applies: ({ status }) => status === 422,
    say: () => [
      'could not run the query',
      'Change the query, or ask for fewer series or a shorter range',
    ],
  },
  {
    code: 'too-large',
    kind: 'limit',
    applies: ({ status }) => status === 413,
    say: () => ['finds the request too large', 'Ask for less at a time'],
  },
  {
    code: 'rate-limited',
    kind: 'remote',
    applies: ({ status }) => status === 429,
    say: ({ retryAfter }) => [
      'is getting too many requests',
      `Wait ${retryAfter ? `${Math.ceil(retryAfter / 1000)} s` : 'a moment'}, then try again`,
    ],
  },
  {
    code: 'timeout',
    kind: 'timeout',
    applies: ({ status, errorType }) => errorType === 'timeout' || status === 504,
    say: () => ['timed out', 'Ask for fewer series or a shorter range'],
  },
  {
    code: 'unavailable',
    kind: 'remote',
    applies: ({ status }) => status === 502 || status === 503,
    say: () => ['is unavailable', 'It may be starting or overloaded; try again shortly'],
  },
  {
    code: 'bad-answer',
    kind: 'remote',
    applies: ({ status, errorType }) => status < 300 && errorType === undefined,
    say: () => [
      'did not answer with the JSON of the Prometheus API',
      'Check the URL and its path prefix',
    ],
  },
];

const ANY_OTHER: Omit<Refusal, 'applies'> = {
  code: 'server-error',
  kind: 'remote',
  say: () => ['reported an error', 'Look in its log, or try again'],
};

/** Puts a reply that is not the answer asked for into words. `advice` may give a better next step. */
export function refusalOf(
  server: Server,
  reply: Reply,
  advice?: (evidence: Evidence) => string | undefined,
): FerulaError {
  const evidence = {
    status: reply.status,
    server,
    retryAfter: retryAfter(reply),
    ...readError(reply),
  };
  const { code, kind, say } = REFUSALS.find((refusal) => refusal.applies(evidence)) ?? ANY_OTHER;
  const [happened, next] = say(evidence);
  const words = withoutSecrets(evidence.words, server)
    .replace(/\s+/g, ' ')
    .replace(/\.? ?$/, '');
  // Go wraps errors from the inside out, so the cause stands last.
  const ends = `${words.slice(0, QUOTED_LENGTH / 4)}…${words.slice(-0.75 * QUOTED_LENGTH)}`;
  const quoted = words.length > QUOTED_LENGTH ? ends : words;
  const status = reply.status >= 400 ? ` (${reply.status})` : '';
  const message = `${serverName(server)} ${happened}${status}${quoted && `: ${quoted}`}. ${advice?.(evidence) ?? next}.`;
  return new FerulaError(kind, message, { code });
}

/** Whether asking for less at a time may help. Most servers say so only in their own words. */
export function isTooLarge(error: unknown): boolean {
  if (!(error instanceof FerulaError)) return false;
  if (error.kind === 'limit') return true;
  const words = /too many (samples|series|chunks)|(sample|series) limit|-search\.max|exceed/i;
  return (
    !['timeout', 'rate-limited'].includes(error.detail.code ?? '') && words.test(error.message)
  );
}

function readError(reply: Reply): Pick<Evidence, 'errorType' | 'words' | 'isPage'> {
  const text = textOf({ ...reply, body: reply.body.subarray(0, 65_536) }).trim();
  if (text.startsWith('<')) return { words: '', isPage: true };
  const { error, errorType } = parseJson(text);
  if (typeof error !== 'string') return { words: text, isPage: false };
  return { words: error, errorType: String(errorType ?? 'unknown'), isPage: false };
}

/** The members of a JSON object; none for any other text. */
export function parseJson(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

/** In milliseconds. The header holds seconds or a date. */
export function retryAfter({ headers }: Reply): number | undefined {
  const text = headers.get('Retry-After') ?? '';
  const delay = /^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return Number.isNaN(delay) ? undefined : Math.max(0, delay);
}

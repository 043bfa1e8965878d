import { concatBytes } from '../model/bytes';
import { FerulaError } from '../model/errors';
import type { Server } from '../model/server';
import { LONGEST_TIMER, sleep, throwIfCanceled } from '../model/task';
import { formatDuration } from '../model/time';
import { forwardedUrl, serverName } from './address';
import { identityHeaders } from './credentials';
import { explainNoAnswer, FORWARD_FAILURE_HEADER, unreachable } from './no-answer';

const DEFAULT_TIMEOUT = 120_000;
const MAX_ANSWER_BYTES = 256 * 2 ** 20;

export interface Call {
  /** The server's own URL for it, with no query string. */
  url: string;
  search?: URLSearchParams;
  /** With a body the call is a POST. */
  body?: URLSearchParams | Uint8Array<ArrayBuffer> | string;
  headers?: Readonly<Record<string, string>>;
  timeout?: number;
  signal?: AbortSignal;
}

export interface Reply {
  /** 302 stands for any redirect that a browser hides. */
  status: number;
  headers: Headers;
  body: Uint8Array;
}

export const isSuccess = ({ status }: Reply): boolean => status >= 200 && status < 300;
export const textOf = ({ body }: Reply): string => new TextDecoder().decode(body);

/**
 * One request, read to its end. Any status is a reply; no answer at all is an error in words.
 * Redirects are not followed: they would turn a POST into a GET, and take the tenant elsewhere.
 */
export async function send(server: Server, call: Call): Promise<Reply> {
  const { url, search, body, signal, timeout = DEFAULT_TIMEOUT } = call;
  const headers = { ...identityHeaders(server), ...call.headers };
  const target = (forwardedUrl(server, url) ?? url) + (search?.size ? `?${search}` : '');
  const stop = new AbortController();
  const abort = () => stop.abort();
  const timer = setTimeout(abort, Math.min(timeout, LONGEST_TIMER));
  signal?.addEventListener('abort', abort);
  let answered = false;
  try {
    throwIfCanceled(signal);
    const method = body === undefined ? 'GET' : 'POST';
    const response = await fetch(target, {
      method,
      headers,
      body,
      signal: stop.signal,
      redirect: 'manual',
    });
    answered = true;
    const status = response.type === 'opaqueredirect' ? 302 : response.status;
    const reply = { status, headers: response.headers, body: await readBody(response) };
    const failure = reply.headers.get(FORWARD_FAILURE_HEADER);
    if (failure !== null) throw unreachable(server, failure);
    return reply;
  } catch (error) {
    throwIfCanceled(signal);
    if (error instanceof FerulaError) throw error;
    if (stop.signal.aborted) throw timedOut(server, timeout);
    if (answered) throw unreachable(server, 'ECONNRESET');
    const explained = await explainNoAnswer(server, url, error, stop.signal);
    throwIfCanceled(signal);
    throw explained;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

async function readBody({ body }: Response): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = body?.getReader();
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
    chunks.push(next.value);
    size += next.value.length;
    if (size > MAX_ANSWER_BYTES) {
      await reader?.cancel();
      throw new FerulaError(
        'limit',
        `The answer is larger than ${MAX_ANSWER_BYTES / 2 ** 20} MiB. Ask for fewer series, a shorter range or a longer step.`,
      );
    }
  }
  return concatBytes(chunks);
}

function timedOut(server: Server, timeout: number): FerulaError {
  return new FerulaError(
    'timeout',
    `${serverName(server)} did not answer within ${formatDuration(timeout)}. Check that it is up, or ask for fewer series or a shorter range.`,
    { code: 'timeout' },
  );
}

/** Waits, unless canceled first. */
export async function wait(milliseconds: number, signal?: AbortSignal): Promise<void> {
  throwIfCanceled(signal);
  await sleep(milliseconds, signal);
  throwIfCanceled(signal);
}

import { FerulaError, isKind } from '../model/errors';
import type { Server, ServerIdentity } from '../model/server';
import type { Task } from '../model/task';
import { askApi, callApi, type CallLimits } from './call-api';
import { send, textOf } from './http';
import { parseJson } from './refusals';

const TIMEOUT = 10_000;
const COMMON_PREFIXES = ['', '/prometheus', '/select/0/prometheus'];

/** Checks that a server answers queries, and finds out what it is. */
export async function identifyServer(server: Server, task: Task = {}): Promise<ServerIdentity> {
  const limits = { signal: task.signal, timeout: TIMEOUT };
  try {
    await answersQuery(server, limits);
  } catch (error) {
    throw (await betterPrefix(server, error, limits)) ?? error;
  }

  // VictoriaMetrics gives a false version, or none that a browser may read. Its errors tell.
  const refusal = await attempt(askApi(server, 'query', { query: '(' }, limits));
  if (refusal && /^\d+$/.test(String(parseJson(textOf(refusal)).errorType))) {
    return { product: 'victoriametrics' };
  }
  const gemini = refusal?.headers.get('X-Geminidb-Version');
  if (gemini) return { product: 'opengemini', version: plainVersion(gemini) };

  const build = await attempt(callApi(server, 'status/buildinfo', {}, limits));
  if (build) return fromBuildInfo(Object(build.data));
  return { product: (await speaksInfluxQl(server, limits)) ? 'opengemini' : 'unknown' };
}

function answersQuery(server: Server, limits: CallLimits): Promise<unknown> {
  return callApi(server, 'query', { query: 'vector(1)' }, limits);
}

function fromBuildInfo(build: Record<string, unknown>): ServerIdentity {
  const version = plainVersion(build.version);
  if (/mimir/i.test(String(build.application))) return { product: 'mimir', version };
  if (!version || build.application || !('revision' in build)) return { product: 'unknown' };
  return { product: version.startsWith('0.') ? 'thanos' : 'prometheus', version };
}

function plainVersion(text: unknown): string | undefined {
  return /^v?(\d+\.\d+(\.\d+)?)/.exec(String(text))?.[1];
}

/** A browser cannot read openGemini's version header, but it can read its InfluxQL route. */
async function speaksInfluxQl(server: Server, limits: CallLimits): Promise<boolean> {
  const search = new URLSearchParams({ q: 'SHOW DATABASES' });
  const reply = await attempt(send(server, { ...limits, url: `${server.url}/query`, search }));
  return reply !== undefined && Array.isArray(parseJson(textOf(reply)).results);
}

/** When the failure may come from the path, looks for the API at the same server's usual ones. */
async function betterPrefix(server: Server, error: unknown, limits: CallLimits) {
  const code = error instanceof FerulaError ? error.detail.code : undefined;
  if (code !== 'wrong-prefix' && code !== 'cors') return undefined;
  for (const prefix of COMMON_PREFIXES) {
    const url = new URL(server.url).origin + prefix;
    if (url !== server.url && (await attempt(answersQuery({ ...server, url }, limits)))) {
      return new FerulaError(
        'remote',
        `The path prefix is wrong: there is no API under ${server.url}, but there is one under ${url}. Use that URL.`,
        { code: 'wrong-prefix' },
      );
    }
  }
  return undefined;
}

/** For calls that a server is free to refuse. A cancel still ends the work. */
export function attempt<T>(call: Promise<T>): Promise<T | undefined> {
  return call.catch((error: unknown) => {
    if (isKind(error, 'canceled') || !(error instanceof FerulaError)) throw error;
    return undefined;
  });
}

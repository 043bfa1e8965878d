import type { Envelope } from '../model/envelope';
import type { Server } from '../model/server';
import { apiUrl } from './address';
import { isSuccess, send, textOf, type Call, type Reply } from './http';
import { parseJson, refusalOf } from './refusals';

export type Parameters = Readonly<Record<string, string | number | readonly string[] | undefined>>;
export type CallLimits = Pick<Call, 'signal' | 'timeout'>;

/** Longer parameters go in a form, where the route takes one. Some proxies refuse any POST. */
const LONGEST_QUERY_STRING = 2000;
const TAKES_FORM = ['query', 'query_range', 'series', 'labels'];

/** openGemini's `db` and `rp` go with every call. */
export function scopeOf({ db, rp }: Server, parameters: Parameters = {}): URLSearchParams {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries<Parameters[string]>({ db, rp, ...parameters })) {
    for (const one of [value ?? []].flat()) search.append(name, String(one));
  }
  return search;
}

/** GET and form POST are the only requests that need no CORS preflight, which many servers fail. */
export function askApi(
  server: Server,
  route: string,
  parameters: Parameters,
  limits: CallLimits,
): Promise<Reply> {
  const all = scopeOf(server, parameters);
  const asForm = TAKES_FORM.includes(route) && String(all).length > LONGEST_QUERY_STRING;
  return send(server, {
    ...limits,
    url: apiUrl(server, route),
    ...(asForm ? { body: all } : { search: all }),
  });
}

/** Calls a route of the Prometheus API. Anything but success is an error in words. */
export async function callApi(
  server: Server,
  route: string,
  parameters: Parameters,
  limits: CallLimits,
): Promise<Envelope> {
  const reply = await askApi(server, route, parameters, limits);
  const json = parseJson(textOf(reply));
  if (!isSuccess(reply) || json.status !== 'success') throw refusalOf(server, reply);
  // A VictoriaMetrics cluster says with this flag what others say with a warning.
  const partial = json.isPartial === true && { warnings: ['Some storage nodes did not answer.'] };
  return { ...json, ...partial, status: 'success', data: json.data };
}

import { createEngine } from '../../engine/engine';
import { createMemoryStore } from '../../persist/memory';
import { createApi, type ApiSettings } from '../api';

export const LINES = `a,n=1 value=1 1000
a,n=2 value=2 1000
a,n=2 value=3 1060
b,http.code/x=200 value=4 1000`;

/** The API over a fresh engine that holds the given line protocol, called without a socket. */
export async function openApi(lines: string, settings?: ApiSettings) {
  const engine = await createEngine(createMemoryStore());
  if (lines !== '') await engine.importFiles([new File([lines], 'test.lp')], {});
  const api = createApi(engine, settings);

  async function send(path: string, init?: RequestInit) {
    const response = await api.request(path, init);
    const { status, headers } = response;
    const bytes = new Uint8Array(await response.arrayBuffer());
    const isJson = headers.get('Content-Type') === 'application/json';
    return { status, headers, bytes, body: isJson && JSON.parse(new TextDecoder().decode(bytes)) };
  }

  const get = async (path: string) => (await send(path)).body;
  return {
    send,
    get,
    post: (path: string, body?: BodyInit, headers?: HeadersInit) =>
      send(path, { method: 'POST', body, headers }),
    /** The values of an instant query, as spelled. */
    async values(search: string, prefix = ''): Promise<string[]> {
      const { data } = await get(`${prefix}/api/v1/query?${search}`);
      return data.result.map(({ value }: { value: string[] }) => value[1]);
    },
  };
}

import { FerulaError, messageOf } from '../../../workers/model/errors';
import { throwIfCanceled, type Task } from '../../../workers/model/task';
import { confirm } from '../../ui/confirm';

const PROGRESS_INTERVAL_MS = 100;
const BY_HAND = 'download the file and drop it here';

/** The address comes from whoever wrote the link, so nothing of the user's goes with a request. */
const ANONYMOUS: RequestInit = {
  credentials: 'omit',
  referrerPolicy: 'no-referrer',
  cache: 'no-store',
};

const refusal = (message: string) => new FerulaError('input', message);

function urlOf(address: string): URL {
  const url = URL.canParse(address, location.href) ? new URL(address, location.href) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw refusal('The link names no http or https address.');
  if (url.username || url.password) {
    throw refusal(`The address holds a password, and none is ever sent. Instead, ${BY_HAND}.`);
  }
  return url;
}

/** The last step of an address's path. */
export function fileNameOf(address: string): string {
  const name = address.replace(/\/*(?:[?#].*)?$/s, '').replace(/^.*\/(?:.*@)?/s, '');
  try {
    return decodeURIComponent(name) || 'the link';
  } catch {
    return name;
  }
}

async function askToFetch(what: string): Promise<void> {
  const message = `This link asks to fetch and open ${what}. No cookie or password is sent, and what is fetched stays in this browser.`;
  if (await confirm({ title: 'Fetch from another site?', message, action: 'Fetch' })) return;
  throw new FerulaError('canceled', 'Canceled.');
}

/** Fetches the files that a link names, once the user has agreed to those from other origins. */
export async function download(addresses: readonly string[], task: Task): Promise<File[]> {
  const urls = addresses.map(urlOf);
  const foreign = urls.filter(({ origin }) => origin !== location.origin);
  if (foreign.length > 0)
    await askToFetch(foreign.map((url) => url.origin + url.pathname).join(' and '));
  const files: File[] = [];
  for (const url of urls) {
    const response = await request(url, !foreign.includes(url), task.signal);
    if (!response.ok) {
      const why = [401, 403].includes(response.status)
        ? `No credentials are sent. If it needs them, ${BY_HAND}.`
        : 'Check the address.';
      throw refusal(`${url.host} answered ${response.status} for ${url.pathname}. ${why}`);
    }
    files.push(await receive(response, fileNameOf(url.href), task));
  }
  return files;
}

async function request(url: URL, mustStayHere: boolean, signal?: AbortSignal): Promise<Response> {
  async function attempt(init: RequestInit): Promise<Response | undefined> {
    const response = await fetch(url, { ...ANONYMOUS, signal, ...init }).catch(() => undefined);
    throwIfCanceled(signal);
    return response;
  }
  const response = await attempt({ mode: mustStayHere ? 'same-origin' : 'cors' });
  if (response) return response;

  // A browser never tells a page why a request failed. One whose answer stays hidden tells the causes apart.
  const hidden = await attempt({
    method: 'HEAD',
    ...(mustStayHere ? { redirect: 'manual' } : { mode: 'no-cors' }),
  });
  if (hidden?.type === 'opaqueredirect') {
    await askToFetch(`${url.pathname}, which leads on to another site`);
    return request(url, false, signal);
  }
  if (hidden?.type === 'opaque') {
    throw refusal(
      `${url.host} does not let other pages read it (CORS). Have it send the header "Access-Control-Allow-Origin: ${location.origin}", or ${BY_HAND}.`,
    );
  }
  const isMixed = location.protocol === 'https:' && url.protocol === 'http:';
  const cause = isMixed
    ? 'A page on https may not fetch from http'
    : `${url.host} could not be reached`;
  throw refusal(`${cause}. Check the address, or ${BY_HAND}.`);
}

/** As a blob, which the browser keeps outside the tab and on disk if need be. */
async function receive(response: Response, name: string, task: Task): Promise<File> {
  const length = Number(response.headers.get('Content-Length'));
  let [done, due] = [0, 0];
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      controller.enqueue(chunk);
      done += chunk.length;
      if (performance.now() < due) return;
      due = performance.now() + PROGRESS_INTERVAL_MS;
      // The length is that before any Content-Encoding is undone.
      task.onProgress?.({ done, total: done <= length ? length : 0, stage: 'fetching' });
    },
  });
  try {
    return new File([await new Response(response.body?.pipeThrough(counter)).blob()], name);
  } catch (error) {
    throwIfCanceled(task.signal);
    throw refusal(
      `The download broke off (${messageOf(error)}). Reload to try again, or ${BY_HAND}.`,
    );
  }
}

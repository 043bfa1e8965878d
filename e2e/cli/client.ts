import { request as httpRequest } from 'node:http';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startFerula, temporaryFolder } from '../servers';

export type Query = Record<string, string | number | string[]>;

function searchOf(query: Query): URLSearchParams {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values].flat().map((value) => [name, String(value)]),
  );
  return new URLSearchParams(pairs);
}

/** Sends parameters in the URL, or with POST as a form, and reads the JSON answer. */
export async function ask(url: string, query: Query = {}, method = 'GET') {
  const response = await (method === 'POST'
    ? fetch(url, { method, body: searchOf(query) })
    : fetch(`${url}?${searchOf(query)}`, { method }));
  const text = await response.text();
  return { status: response.status, body: text.startsWith('{') ? JSON.parse(text) : text };
}

/** The status of a request with headers that `fetch` will not send, such as `Host`. */
export function statusWith(url: string, headers: Record<string, string>, method = 'GET') {
  return new Promise((resolve, reject) => {
    httpRequest(url, { method, headers }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });
}

export function temporaryFile(name: string, content: string | Uint8Array): string {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Runs `ferula serve --data` until the test ends. */
export async function serve(folder: string, ...files: string[]) {
  const server = await startFerula(['serve', '--data', folder, ...files]);
  onTestFinished(server.stop);
  return server;
}

export const write = (url: string, body: string) =>
  fetch(`${url}/write?precision=s`, { method: 'POST', body });

export async function valuesOf(url: string, query: string, time?: number): Promise<number[]> {
  const { body } = await ask(`${url}/api/v1/query`, { query, time: time ?? '' });
  return body.data.result.map(({ value }: { value: string[] }) => Number(value[1]));
}

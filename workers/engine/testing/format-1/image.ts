import { readdirSync, readFileSync } from 'node:fs';

const urlOf = (path: string) => new URL(path, import.meta.url);

export const readFixture = (path: string) => new Uint8Array(readFileSync(urlOf(path)));

/** The store of format 1, as `storeFrom` takes it. */
export function format1Image(): Record<string, Uint8Array> {
  const blobs = readdirSync(urlOf('store/blobs')).map((name) => [
    name.replace('.blob', ''),
    readFixture(`store/blobs/${name}`),
  ]);
  return { manifest: readFixture('store/ferula.manifest'), ...Object.fromEntries(blobs) };
}

import { expect, type Page } from '@playwright/test';
import { seededRandom } from '../../workers/model/random';
import { importText, queryValues } from '../support/app';

export const START = 1_700_000_000_000;

/** Samples of ten series, a second apart, with values that do not compress. */
export function noisyLines(metric: string, rows: number): string {
  const random = seededRandom(rows);
  const line = (row: number) =>
    `${metric},host=h${row % 10} value=${random()} ${START + 1000 * Math.floor(row / 10)}`;
  return Array.from({ length: rows }, (_, row) => line(row)).join('\n');
}

/** How many samples PromQL finds of a metric in the default database. */
export async function samplesOf(page: Page, metric: string): Promise<number> {
  const query = `sum(count_over_time(${metric}[2d]))`;
  const series = await queryValues(page, { query, time: START + 86_400_000, db: 'prom' });
  return series.at(0)?.values[0] ?? 0;
}

/** The keys of the blobs in the browser's IndexedDB, read behind the engine's back. */
export function storedBlobs(page: Page): Promise<IDBValidKey[]> {
  return page.evaluate(async () => {
    const done = <T>(request: IDBRequest<T>) =>
      new Promise<T>((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
      });
    const database = await done(indexedDB.open('ferula'));
    const keys = await done(database.transaction('blobs').objectStore('blobs').getAllKeys());
    database.close();
    return keys;
  });
}

/** Stores a manifest or a blob behind the engine's back. */
export function overwrite(page: Page, store: 'manifest' | 'blobs', key: string, text: string) {
  return page.evaluate(
    ([store, key, text]) =>
      new Promise((resolve) => {
        const opening = indexedDB.open('ferula');
        opening.onsuccess = () => {
          const transaction = opening.result.transaction(store, 'readwrite');
          transaction.objectStore(store).put(new TextEncoder().encode(text), key);
          transaction.oncomplete = () => resolve(opening.result.close());
        };
      }),
    [store, key, text],
  );
}

/**
 * Starts an import and resolves at its most delicate moment: the blobs are stored, and the
 * transaction that swaps the manifest is open. It stays so for as long as the worker lives.
 */
export async function stallImport(page: Page, lines: string): Promise<void> {
  const stall = await page.workers()[0].evaluateHandle(() => {
    const { put } = IDBObjectStore.prototype;
    let blobs = 0;
    const reached = new Promise<number>((resolve) => {
      IDBObjectStore.prototype.put = function (value, key) {
        const request = put.call(this, value, key);
        const keepOpen = () => {
          this.count().onsuccess = () => {
            keepOpen();
            resolve(blobs);
          };
        };
        if (this.name === 'manifest') keepOpen();
        else blobs++;
        return request;
      };
    });
    return { reached };
  });
  const blobs = await Promise.race([
    stall.evaluate(({ reached }) => reached),
    importText(page, lines),
  ]);
  expect(blobs, 'blobs left over').toBeGreaterThan(0);
}

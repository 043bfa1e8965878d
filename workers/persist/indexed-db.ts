import { delMany, get, keys, promisifyRequest, set, type UseStore } from 'idb-keyval';
import { FerulaError, messageOf } from '../model/errors';
import type { KeyValueStore } from './key-value-store';
import { COMMIT_LOCK, createWebLocks } from './locks';

/** Names the database, and the channel that announces commits. */
const NAME = 'ferula';
const BLOBS = 'blobs';
const MANIFEST = 'manifest';
const CURRENT = 'current';

/** The store that every tab of this origin shares. Rejects where the browser withholds it. */
export async function openIndexedDb(): Promise<KeyValueStore> {
  const { locks } = navigator as Partial<typeof navigator>;
  if (!locks) {
    throw new FerulaError('denied', 'Keeping data needs HTTPS or localhost. Open Ferula there.');
  }
  const connect = keepConnected();
  await connect();
  const blobs = strictStore(connect, BLOBS);
  const manifest = strictStore(connect, MANIFEST);
  const commits = new BroadcastChannel(NAME);
  return {
    ...createWebLocks(locks),
    get: (key) => read(key, blobs),
    put: (key, bytes) => write(key, bytes, blobs),
    async append(key, bytes) {
      await write(key, bytes, blobs);
      commits.postMessage(null);
    },
    remove: (names) => delMany([...names], blobs),
    keys: () => keys<string>(blobs),
    readManifest: () => read(CURRENT, manifest),
    async swapManifest(bytes) {
      await write(CURRENT, bytes, manifest);
      commits.postMessage(null);
    },
    watch: (listener) => commits.addEventListener('message', () => listener()),
  };
}

/** Deletes the store, for every tab of this origin. */
export async function eraseIndexedDb(): Promise<void> {
  await navigator.locks.request(COMMIT_LOCK, () =>
    promisifyRequest(indexedDB.deleteDatabase(NAME)),
  );
}

/** Opens again after the browser closed the connection, as it does when site data is cleared. */
function keepConnected(): () => Promise<IDBDatabase> {
  let connection: Promise<IDBDatabase> | undefined;
  const forget = () => (connection = undefined);
  async function open(): Promise<IDBDatabase> {
    const request = indexedDB.open(NAME);
    request.onupgradeneeded = () => {
      for (const name of [BLOBS, MANIFEST]) request.result.createObjectStore(name);
    };
    const database = await promisifyRequest(request);
    database.onclose = forget;
    database.onversionchange = () => {
      database.close();
      forget();
    };
    return database;
  }
  return () => {
    connection ??= open();
    connection.catch(forget);
    return connection;
  };
}

/**
 * idb-keyval's own stores set no durability, and commit what came before an error. Blobs must be
 * strict too: large values are files of their own, which a later transaction would not flush.
 */
function strictStore(connect: () => Promise<IDBDatabase>, name: string): UseStore {
  return async (mode, callback) => {
    const transaction = (await connect()).transaction(name, mode, { durability: 'strict' });
    try {
      return await callback(transaction.objectStore(name));
    } catch (error) {
      abortIfActive(transaction);
      throw error ?? transaction.error;
    }
  };
}

function abortIfActive(transaction: IDBTransaction): void {
  try {
    transaction.abort();
  } catch {
    // It has ended already, and there is no way to ask first.
  }
}

async function read(key: string, store: UseStore): Promise<Uint8Array | undefined> {
  try {
    return await get<Uint8Array>(key, store);
  } catch (error) {
    throw new FerulaError(
      'damaged',
      `The browser could not read "${key}" from its storage (${messageOf(error)}). ` +
        'Reload the page; if this stays, restore a backup.',
    );
  }
}

async function write(key: string, bytes: Uint8Array, store: UseStore): Promise<void> {
  // Storing a view would store the whole buffer behind it.
  const exact = bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice();
  try {
    await set(key, exact, store);
  } catch (error) {
    if (!(error instanceof DOMException) || error.name !== 'QuotaExceededError') throw error;
    throw new FerulaError(
      'quota',
      "The browser's storage for this site is full, so nothing was changed. " +
        'Remove an import or a database on the Data screen, or free some disk space.',
    );
  }
}

import { existsSync } from 'node:fs';
import { mkdir, open, readdir, readFile, rename, rm, statfs, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { FerulaError } from '../../../workers/model/errors';
import type { KeyValueStore } from '../../../workers/persist/key-value-store';
import { createLocalLocks } from '../../../workers/persist/locks';
import { emptyManifest, encodeManifest } from '../../../workers/store/manifest';
import { causeOf, codeOf } from '../system-errors';
import { lockFolder } from './lock';

const BLOB = '.blob';
/** The only names that are listed, and so the only ones that a sweep can remove. */
const OWN_NAME = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}-\d+\.blob$/;

interface FolderStore extends KeyValueStore {
  /** Frees the folder for another process. */
  close(): void;
}

/**
 * A store in a folder, which is made if need be: a file for each blob, and the manifest. A new
 * folder gets its manifest first, so blobs without one are always data that has lost it.
 */
export async function openFolderStore(folder: string): Promise<FolderStore> {
  const blobs = resolve(folder, 'blobs');
  const manifest = resolve(folder, 'ferula.manifest');
  const pathOf = (key: string) => join(blobs, key + BLOB);
  const explain = (error: unknown): never => {
    if (error instanceof FerulaError) throw error;
    const cause = `Cannot keep data in ${folder}: ${causeOf(error)}.`;
    if (codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT') {
      throw new FerulaError('quota', `${cause} Free some space, and write again.`);
    }
    throw new Error(cause);
  };

  async function keys() {
    const names = await readdir(blobs);
    return names.filter((name) => OWN_NAME.test(name)).map((name) => name.slice(0, -BLOB.length));
  }

  await makeFolders(blobs).catch(explain);
  if ((await keys().catch(explain)).length > 0 && !existsSync(manifest)) refuse(folder);
  const close = await lockFolder(folder).catch(explain);
  if (!existsSync(manifest)) await swapManifest(encodeManifest(emptyManifest())).catch(explain);

  async function swapManifest(bytes: Uint8Array) {
    // The blobs' names must be on disk before a manifest that needs them.
    await Promise.all([syncFolder(blobs), writeFile(`${manifest}.new`, bytes, { flush: true })]);
    await rename(`${manifest}.new`, manifest);
    await syncFolder(folder);
  }

  async function append(key: string, bytes: Uint8Array) {
    const unnamed = resolve(folder, 'ferula.entry.new');
    try {
      await writeFile(unnamed, bytes, { flush: true });
      await rename(unnamed, pathOf(key));
    } catch (error) {
      await rm(unnamed, { force: true });
      throw error;
    }
    await syncFolder(blobs);
  }

  return {
    ...createLocalLocks(),
    get: (key) => readIfThere(pathOf(key)),
    put: (key, bytes) => writeFile(pathOf(key), bytes, { flush: true }).catch(explain),
    append: (key, bytes) => append(key, bytes).catch(explain),
    async remove(keys) {
      await Promise.all(keys.map((key) => rm(pathOf(key), { force: true })));
    },
    keys,
    readManifest: async () => (await readIfThere(manifest)) ?? refuse(folder),
    swapManifest: (bytes) => swapManifest(bytes).catch(explain),
    watch: () => undefined,
    // Some file systems cannot tell, and report no blocks at all.
    freeBytes: () =>
      statfs(blobs).then(
        ({ blocks, bavail, bsize }) => (blocks > 0 ? bavail * bsize : Infinity),
        () => Infinity,
      ),
    close,
  };
}

function refuse(folder: string): never {
  throw new FerulaError(
    'damaged',
    `${folder} has lost its ferula.manifest, which says what the files in blobs/ hold. Nothing ` +
      'was changed. Put the manifest back, or give --data another folder.',
  );
}

async function readIfThere(path: string): Promise<Uint8Array | undefined> {
  try {
    // A plain array: a Buffer's `slice` does not copy.
    const { buffer, byteOffset, length } = await readFile(path);
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** A new folder lasts only once its parent is on disk. */
async function makeFolders(path: string): Promise<void> {
  const outermost = await mkdir(path, { recursive: true });
  if (outermost === undefined) return;
  for (let made = path; made.length >= outermost.length; made = dirname(made)) {
    await syncFolder(dirname(made));
  }
}

async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder as a file.
  if (process.platform === 'win32') return;
  const handle = await open(path);
  await handle.sync().finally(() => handle.close());
}

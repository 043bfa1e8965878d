import type { KeyValueStore } from './key-value-store';
import { createLocalLocks } from './locks';

/** Keeps nothing past its process or tab. */
export function createMemoryStore(): KeyValueStore {
  const blobs = new Map<string, Uint8Array>();
  let manifest: Uint8Array | undefined;
  const put: KeyValueStore['put'] = async (key, bytes) => void blobs.set(key, bytes);
  return {
    ...createLocalLocks(),
    get: async (key) => blobs.get(key),
    put,
    append: put,
    remove: async (keys) => keys.forEach((key) => blobs.delete(key)),
    keys: async () => [...blobs.keys()],
    readManifest: async () => manifest,
    swapManifest: async (bytes) => void (manifest = bytes),
    watch: () => undefined,
  };
}

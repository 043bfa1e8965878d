import type { KeyValueStore } from './key-value-store';
import { createWriteQueue } from './write-queue';

/** Keeps nothing past its process or tab. */
export function createMemoryStore(): KeyValueStore {
  const blobs = new Map<string, Uint8Array>();
  let manifest: Uint8Array | undefined;
  return {
    get: async (key) => blobs.get(key),
    put: async (key, bytes) => void blobs.set(key, bytes),
    remove: async (keys) => keys.forEach((key) => blobs.delete(key)),
    keys: async () => [...blobs.keys()],
    readManifest: async () => manifest,
    swapManifest: async (bytes) => void (manifest = bytes),
    exclusive: createWriteQueue(),
    watch: () => undefined,
  };
}

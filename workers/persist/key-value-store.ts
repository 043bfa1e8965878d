import type { Locks } from './locks';

/**
 * Where a store lives: immutable blobs, and one manifest that names the live ones. A full disk
 * rejects with a `quota` error. Whoever passes or receives bytes leaves them unchanged.
 */
export interface KeyValueStore extends Locks {
  get(key: string): Promise<Uint8Array | undefined>;
  /** Writes a blob under a fresh key of letters, digits and dashes. */
  put(key: string, bytes: Uint8Array): Promise<void>;
  /** Writes a blob that is a commit in itself: whole or not at all, and durable once resolved. */
  append(key: string, bytes: Uint8Array): Promise<void>;
  remove(keys: readonly string[]): Promise<void>;
  /** The keys of all blobs. */
  keys(): Promise<string[]>;
  readManifest(): Promise<Uint8Array | undefined>;
  /** Replaces the manifest in one step. Once resolved, it and every earlier `put` are durable. */
  swapManifest(bytes: Uint8Array): Promise<void>;
  /** Calls back when someone else has swapped the manifest or appended. */
  watch(listener: () => void): void;
  /** The bytes that can still be written, where that is known. */
  freeBytes?(): Promise<number>;
}

export type Blobs = Pick<KeyValueStore, 'get' | 'put'>;

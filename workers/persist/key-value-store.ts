/**
 * Where a store lives: immutable blobs, and one manifest that names the live ones. A full disk
 * rejects with a `quota` error. Whoever passes or receives bytes leaves them unchanged.
 */
export interface KeyValueStore {
  get(key: string): Promise<Uint8Array | undefined>;
  /** Writes a blob under a fresh key of letters, digits and dashes. */
  put(key: string, bytes: Uint8Array): Promise<void>;
  remove(keys: readonly string[]): Promise<void>;
  /** The keys of all blobs. */
  keys(): Promise<string[]>;
  readManifest(): Promise<Uint8Array | undefined>;
  /** Replaces the manifest in one step. Once resolved, it and every earlier `put` are durable. */
  swapManifest(bytes: Uint8Array): Promise<void>;
  /** Runs `work` while no other writer, in any tab, runs. An abort while waiting is `canceled`. */
  exclusive<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T>;
  /** Calls back when someone else has swapped the manifest. */
  watch(listener: () => void): void;
}

export type Blobs = Pick<KeyValueStore, 'get' | 'put'>;

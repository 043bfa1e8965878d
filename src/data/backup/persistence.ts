import { createEffect, createMemo } from 'solid-js';
import { storeVersion } from '../../sources/current';
import { persistence } from '../../sources/engine';

interface StorageUse {
  usage: number;
  quota: number;
  /** Whether the browser has promised not to evict the data when the disk runs low. */
  persistent: boolean;
}

/** Browsers withhold the storage manager from pages on plain HTTP. */
const manager = () => (navigator as Partial<Navigator>).storage;

export async function storageUse(): Promise<StorageUse | undefined> {
  const { usage, quota } = (await manager()?.estimate()) ?? {};
  if (usage === undefined || !quota) return undefined;
  return { usage, quota, persistent: (await manager()?.persisted()) ?? false };
}

export async function askToPersist(): Promise<boolean> {
  return (await manager()?.persist()) ?? false;
}

/** Asks with the first commit of a visit, and not before: Firefox puts the question to the user. */
export function askToPersistOnFirstCommit(): void {
  const worthKeeping = createMemo<boolean>(
    (was) => was || (storeVersion() > 0 && persistence()?.kind === 'disk'),
    false,
  );
  createEffect(() => worthKeeping() && askToPersist().catch(() => false));
}

import type { Launch } from '../../../workers/model/launch';
import { engine } from '../engine';
import { findServer, isLocked, saveServer, setForwards, setIdentity } from './saved';

/** Asks a saved server what it is now. If it cannot be asked, the query that follows says why. */
export async function refreshIdentity(id: string): Promise<void> {
  const saved = findServer(id);
  if (!saved || isLocked(saved)) return;
  const identity = await engine.identifyServer(saved.server).catch(() => undefined);
  if (identity) setIdentity(id, identity);
}

/** Adds the servers that `ferula --remote` named, and sends their requests through it. */
export function addForwarded(remotes: Launch['remotes']): void {
  setForwards(remotes.map(({ url, via }) => ({ url, via: new URL(via, location.href).href })));
  for (const { url } of remotes) {
    if (!findServer(url)) saveServer({ url }, false);
    void refreshIdentity(url);
  }
}

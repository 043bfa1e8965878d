import type { Launch } from '../../../workers/model/launch';
import { engine } from '../engine';
import { findServer, isLocked, savedServers, saveServer, setForwards, setIdentity } from './saved';

/** Asks a saved server what it is now. If it cannot be asked, the query that follows says why. */
export async function refreshIdentity(id: string): Promise<void> {
  const saved = findServer(id);
  if (!saved || isLocked(saved)) return;
  const identity = await engine.identifyServer(saved.server).catch(() => undefined);
  if (identity) setIdentity(id, identity);
}

/** Adds the servers that `ferula --remote` named, sends their requests through it, and gives their ids. */
export function addForwarded(remotes: Launch['remotes']): string[] {
  setForwards(remotes.map(({ url, via }) => ({ url, via: new URL(via, location.href).href })));
  return remotes.map(({ url }) => {
    // It may have been given a tenant since the last launch, which is part of its id.
    const known = savedServers().find(({ server }) => server.url === url);
    if (!known) saveServer({ url }, false);
    void refreshIdentity(known?.id ?? url);
    return known?.id ?? url;
  });
}

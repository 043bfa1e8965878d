import { createSignal } from 'solid-js';
import type { Credentials, Forward, Server } from '../../../workers/model/server';
import { serverId } from '../../../workers/remote/public';
import { createPreference } from '../../ui/preference';

/** As kept in the browser: `auth` only if the user asked for that. */
interface StoredServer extends Omit<Server, 'forwards'> {
  /** The kind of credentials that it needs, kept also when they are not. */
  login?: Credentials['kind'];
}

export interface SavedServer {
  id: string;
  /** Ready for a request, with its credentials and forwards. */
  server: Server;
  login?: Credentials['kind'];
  remembered: boolean;
}

const [stored, setStored] = createPreference<StoredServer[]>(
  'servers',
  [],
  (list) => Array.isArray(list) && list.every((one) => typeof one?.url === 'string'),
);
/** The credentials that last only as long as the page, by server. */
const [secrets, setSecrets] = createSignal<ReadonlyMap<string, Credentials>>(new Map());
const [forwards, setForwards] = createSignal<readonly Forward[]>([]);

export { forwards, setForwards };

export function savedServers(): SavedServer[] {
  return stored().map(({ login, ...server }) => {
    const id = serverId(server);
    const auth = server.auth ?? secrets().get(id);
    return {
      id,
      server: { ...server, auth, forwards: forwards() },
      login,
      remembered: !!server.auth,
    };
  });
}

export function findServer(id: string): SavedServer | undefined {
  return savedServers().find((saved) => saved.id === id);
}

/** Its credentials were not remembered, and have not been given again on this visit. */
export function isLocked({ login, server }: SavedServer): boolean {
  return login !== undefined && server.auth === undefined;
}

/** Adds a server, or changes the one that was known as `replaces`. */
export function saveServer(server: Server, remember: boolean, replaces = serverId(server)): void {
  const { url, product, version, tenant, db, rp, metricStore, auth } = server;
  const entry: StoredServer = {
    ...{ url, product, version, tenant, db, rp, metricStore },
    login: auth?.kind,
    auth: remember ? auth : undefined,
  };
  const id = serverId(server);
  const isOld = (one: StoredServer) => [id, replaces].includes(serverId(one));
  const others = stored().filter((one) => !isOld(one));
  const at = stored().findIndex(isOld);
  others.splice(at < 0 ? others.length : at, 0, entry);
  keepSecret(replaces, undefined);
  keepSecret(id, auth);
  setStored(others);
}

export function removeServer(id: string): void {
  keepSecret(id, undefined);
  setStored(stored().filter((one) => serverId(one) !== id));
}

/** Notes what a server turned out to be, and leaves the rest of its entry alone. */
export function setIdentity(id: string, { product, version }: Partial<Server>): void {
  setStored(stored().map((one) => (serverId(one) === id ? { ...one, product, version } : one)));
}

function keepSecret(id: string, auth: Credentials | undefined): void {
  const next = new Map(secrets());
  if (auth) next.set(id, auth);
  else next.delete(id);
  setSecrets(next);
}

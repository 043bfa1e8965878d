import type { Both } from '../../workers/compare/public';
import type { SourceRef } from '../../workers/model/source';
import { serverId, serverName } from '../../workers/remote/public';
import { currentDatabase, currentRef, databases } from '../sources/current';
import { findServer, isLocked, savedServers } from '../sources/servers/saved';
import type { Option } from '../ui/fields';
import type { SideChoice } from './state';

const LOCAL = 'db:';

export const localSource = (db: string): string => LOCAL + db;

export function sourceOptions(): Option<string>[] {
  const names = new Set([...databases().map(({ name }) => name), currentDatabase()]);
  return [
    ...[...names].map((name) => ({ value: localSource(name), label: `${name} (in this browser)` })),
    ...savedServers().map(({ id, server }) => ({ value: id, label: serverName(server) })),
  ];
}

/** Unless chosen, the current database stands against the current server, or the next best source. */
export function withDefaults({ left, right }: Both<SideChoice>): Both<SideChoice> {
  const ref = currentRef();
  const own = left.source ?? localSource(currentDatabase());
  const others = [
    ...(ref.kind === 'remote' ? [serverId(ref.server)] : []),
    ...savedServers().map(({ id }) => id),
    ...databases().map(({ name }) => localSource(name)),
  ];
  return {
    left: { ...left, source: own },
    right: { ...right, source: right.source ?? others.find((source) => source !== own) },
  };
}

/** Undefined for no choice, and for a server that is not saved or lacks its credentials. */
export function refOf({ source, dialect }: SideChoice): SourceRef | undefined {
  if (source?.startsWith(LOCAL)) return { kind: 'local', db: source.slice(LOCAL.length), dialect };
  const saved = findServer(source ?? '');
  return saved && !isLocked(saved) ? { kind: 'remote', server: saved.server } : undefined;
}

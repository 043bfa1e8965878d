import { createEffect, createMemo, on, untrack } from 'solid-js';
import { DEFAULT_DATABASE, type SourceRef } from '../../../workers/model/source';
import { isDialect } from '../../../workers/promql/public';
import { serverId } from '../../../workers/remote/public';
import { setUrlParams, urlParam, type HistoryMode } from '../../ui/url';
import { currentDatabase, currentRef, setCurrentRef } from '../current';
import { editServer } from './editing';
import { findServer, isLocked } from './saved';

function writeUrl(ref: SourceRef, mode: HistoryMode): void {
  const local = ref.kind === 'local' ? ref : undefined;
  const server = ref.kind === 'remote' ? serverId(ref.server) : undefined;
  const db = local?.db === DEFAULT_DATABASE ? undefined : local?.db;
  setUrlParams({ db, dialect: local?.dialect, server }, mode);
}

/** Makes a source the current one, as a step that Back undoes. */
export function chooseSource(ref: SourceRef): void {
  writeUrl(ref, 'push');
  setCurrentRef(ref);
}

/** Asks first for what is missing. So a link alone never makes the page contact a new server. */
export function chooseServer(id: string): void {
  const saved = findServer(id);
  if (saved && !isLocked(saved)) chooseSource({ kind: 'remote', server: saved.server });
  else editServer({ id, onSaved: chooseServer });
}

/** Keeps the current source and the URL's `db`, `dialect` and `server` in step. Call it once. */
export function keepSourceInUrl(): void {
  const named = createMemo(() => ['db', 'dialect', 'server'].map(urlParam), undefined, {
    equals: (a, b) => a.every((value, i) => value === b[i]),
  });

  function readUrl(fallback: string): void {
    const [db, dialect, id] = named();
    const saved = id === undefined ? undefined : findServer(id);
    if (id !== undefined && db === undefined) {
      if (saved && !isLocked(saved)) return setCurrentRef({ kind: 'remote', server: saved.server });
      chooseServer(id);
    }
    setCurrentRef({
      kind: 'local',
      db: db ?? fallback,
      dialect: isDialect(dialect) ? dialect : undefined,
    });
  }

  untrack(() => readUrl(currentDatabase()));
  createEffect(on(named, () => readUrl(DEFAULT_DATABASE), { defer: true }));
  createEffect(on(currentRef, (ref) => writeUrl(ref, 'replace')));

  // The current server may be edited or removed, here or in another tab.
  createEffect(() => {
    const ref = currentRef();
    if (ref.kind === 'local') return;
    const server = findServer(serverId(ref.server))?.server;
    setCurrentRef(server ? { kind: 'remote', server } : { kind: 'local', db: currentDatabase() });
  });
}

import { batch, createSignal, untrack, type Signal } from 'solid-js';
import type { Change, DatabaseSummary } from '../../workers/model/catalog';
import { DEFAULT_DATABASE, type Source, type SourceRef } from '../../workers/model/source';
import { sleep } from '../../workers/model/task';
import { createPreference } from '../ui/preference';
import { sameData } from '../ui/steady';
import { engine } from './engine';

// Read only once: each tab keeps to its own database, and a new one starts where any left off.
const [lastDatabase, rememberDatabase] = createPreference('database', DEFAULT_DATABASE);
const firstDatabase = lastDatabase();

const [currentRef, setRef] = createSignal<SourceRef>(
  { kind: 'local', db: firstDatabase },
  { equals: sameData },
);
const [currentDatabase, setDatabase] = createSignal(firstDatabase);
const [databases, setDatabases] = createSignal<DatabaseSummary[]>([]);
const [databasesKnown, setDatabasesKnown] = createSignal(false);
const [storeVersion, setStoreVersion] = createSignal(0);
const versions = new Map<string, Signal<number>>();

export {
  /** The local database that was chosen last, also while a server is the current source. */
  currentDatabase,
  currentRef,
  databases,
  /** False until the store has answered, so that the page does not flash its empty state. */
  databasesKnown,
  /** Goes up with every commit, in any tab. For views of the whole store; others use `versionOf`. */
  storeVersion,
};

/** Goes up when a commit in any tab changes what the source answers. A server's never does. */
export function versionOf(ref: SourceRef | undefined): number {
  if (ref?.kind !== 'local') return 0;
  const signal = versions.get(ref.db) ?? createSignal(0);
  versions.set(ref.db, signal);
  return signal[0]();
}

function advanceVersions({ databases }: Change): void {
  const next = (version: number) => version + 1;
  setStoreVersion(next);
  for (const db of databases ?? versions.keys()) versions.get(db)?.[1](next);
}

export function setCurrentRef(ref: SourceRef): void {
  batch(() => {
    setRef(ref);
    if (ref.kind === 'local') rememberDatabase(setDatabase(ref.db));
  });
}

/** Makes a local database the current source, keeping the dialect. */
export function switchDatabase(db: string): void {
  const ref = untrack(currentRef);
  setCurrentRef(ref.kind === 'local' ? { ...ref, db } : { kind: 'local', db });
}

export function sourceFor(ref: SourceRef): Source {
  return {
    query: (request, task) => engine.query(ref, request, task),
    queryRange: (request, task) => engine.queryRange(ref, request, task),
    series: (listing, task) => engine.series(ref, listing, task),
    labelNames: (listing, task) => engine.labelNames(ref, listing, task),
    labelValues: (listing, task) => engine.labelValues(ref, listing, task),
    metadata: (filter, task) => engine.metadata(ref, filter, task),
    timeSpan: (task) => engine.timeSpan(ref, task),
  };
}

/** Lists the databases again, and leaves the current one if it is gone. */
async function refresh(change?: Change): Promise<void> {
  const before = untrack(currentRef);
  // A store that will not open is reported through `persistence`.
  const list = await engine.databases().catch(() => untrack(databases));
  batch(() => {
    setDatabases(list);
    setDatabasesKnown(true);
    if (change) advanceVersions(change);
    if (before !== untrack(currentRef) || before.kind !== 'local') return;
    if (list.some(({ name }) => name === before.db)) return;
    switchDatabase((list.find(({ rows }) => rows > 0) ?? list.at(0))?.name ?? DEFAULT_DATABASE);
  });
}

/** A refresh has the worker lay out the latest small writes, which must leave it time for the rest. */
const REST = { timesTheWork: 3, mostMs: 1000 };

/** The commits that wait for the next refresh, as one. */
let unshown: Change | undefined;
let restedAt = 0;
let refreshed = refresh();

async function showCommits(): Promise<void> {
  const rest = restedAt - performance.now();
  if (rest > 0) await sleep(rest);
  const [change, began] = [unshown, performance.now()];
  unshown = undefined;
  await refresh(change);
  const now = performance.now();
  restedAt = now + Math.min(REST.mostMs, REST.timesTheWork * (now - began));
}

void engine.onChange(({ databases }) => {
  if (!unshown) refreshed = refreshed.then(showCommits, showCommits);
  const earlier = unshown ? unshown.databases : [];
  unshown = { databases: earlier && databases && [...new Set([...earlier, ...databases])] };
});

/** Resolves once the signals here show every commit that the page has heard of. */
export function catalogSettled(): Promise<void> {
  return refreshed;
}

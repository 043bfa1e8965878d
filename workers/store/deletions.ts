import { FerulaError, isKind } from '../model/errors';
import type { LabelFilter } from '../model/scan';
import { formatIsoTime, type TimeRange } from '../model/time';
import { runningImport, type RunningImport } from './manifest';
import { deleteSamples, type Scope } from './rewrite';
import type { Segment } from './segment';
import type { Store } from './store';
import type { Transaction } from './transaction';

/** How long a step waits for readers to let go of the blobs that the step before gave up. */
const PATIENCE_MS = 1000;
const EVERY_MEASUREMENT = { has: () => true };

/** Deletes the samples that any selector picks in the range, and counts their series. */
export async function deleteSeries(
  store: Store,
  db: string,
  selectors: readonly (readonly LabelFilter[])[],
  range: TimeRange,
  signal?: AbortSignal,
): Promise<number> {
  let count = 0;
  const remove = async (tx: Transaction, { includes }: Scope) => {
    count = Math.max(count, await tx.deleteSeries(db, selectors, range, includes));
  };
  await deleteWithin(store, { db }, remove, signal);
  return count;
}

/** Deletes every row from before a time: of a database, or with `kind` of that running import alone. */
export async function deleteBefore(
  store: Store,
  target: RunningImport,
  time: number,
  signal?: AbortSignal,
): Promise<void> {
  if (!Number.isFinite(time)) throw new FerulaError('input', 'Give the time to delete up to.');
  const includes = ({ importId }: Segment) => !target.kind || importId === runningImport(target).id;
  const old = { start: -Infinity, end: Math.ceil(time) - 1 };
  const hasOld = await store.read(({ segments }) =>
    segments
      .filter((segment) => segment.record.databases.includes(target.db) && includes(segment))
      .some(({ parts, damage }) => damage ?? parts.some((part) => part.descriptor.start < time)),
  );
  if (!hasOld) return;
  const remove = (tx: Transaction, scope: Scope) =>
    deleteSamples(tx.draft, scope, [], old, EVERY_MEASUREMENT);
  await deleteWithin(store, { db: target.db, includes }, remove, signal);
}

type Removal = (tx: Transaction, scope: Scope) => Promise<void>;

/** In one commit, unless there is no room for all that must be written anew. */
async function deleteWithin(store: Store, scope: Scope, remove: Removal, signal?: AbortSignal) {
  try {
    await store.write(async (tx) => {
      await tx.beginDeleting(scope.db);
      await remove(tx, scope);
    }, signal);
  } catch (error) {
    if (!isKind(error, 'quota')) throw error;
    await deleteInSteps(store, scope, remove, signal);
  }
}

/**
 * A commit for each segment, so that what one frees makes room for the next. The oldest goes first,
 * so that no overwritten value ever shows again. The heads need room themselves, and come last.
 */
async function deleteInSteps(store: Store, scope: Scope, remove: Removal, signal?: AbortSignal) {
  const { db, includes = () => true } = scope;
  let done = -Infinity;
  let next: Segment | undefined;
  const step = async (tx: Transaction, withHeads: boolean) => {
    await (withHeads ? tx.beginDeleting(db) : tx.beginRewrite());
    next = (await tx.snapshot()).segments.find(
      (segment) =>
        segment.record.sequence > done &&
        segment.record.databases.includes(db) &&
        includes(segment),
    );
    const id = next?.record.data.id;
    if (id) await remove(tx, { db, includes: ({ record }) => record.data.id === id });
  };
  const take = async (withHeads: boolean) => {
    await Promise.race([store.idle(), elapsed(PATIENCE_MS)]);
    await store.write((tx) => step(tx, withHeads), signal);
    done = next?.record.sequence ?? done;
    return next !== undefined;
  };
  try {
    while (await take(false));
    if (await take(true)) while (await take(false));
  } catch (error) {
    throw isKind(error, 'quota') ? noRoom(next, Number.isFinite(done)) : error;
  }
}

function elapsed(ms: number): Promise<unknown> {
  return new Promise((resolve) => AbortSignal.timeout(ms).addEventListener('abort', resolve));
}

function noRoom(stuck: Segment | undefined, begun: boolean): FerulaError {
  const outcome = begun ? 'the deletion stopped part of the way' : 'nothing was deleted';
  const end = stuck?.parts.reduce((most, { descriptor }) => Math.max(most, descriptor.end), 0);
  const time = end ? formatIsoTime(end + 1) : undefined;
  const byAge = time ? `deleting all data before ${time} (DELETE WHERE time < '${time}'), ` : '';
  return new FerulaError(
    'quota',
    `Storage is too full to write what would be left, so ${outcome}. ` +
      `These need no room: ${byAge}removing an import, and DROP DATABASE.`,
  );
}

import { expect, test } from 'vitest';
import type { Change } from '../model/catalog';
import { Pacer } from '../model/task';
import { ALL_TIME } from '../model/time';
import { createMemoryStore } from '../persist/memory';
import type { Snapshot } from './snapshot';
import { Store } from './store';
import { batchOf, importRows, schemaWith } from './testing/rows';

const rowsWith = (v: number) => [{ time: 1, fields: { v } }];
const append = (store: Store, v: number, db = 'db') =>
  store.append({ db }, { batches: [batchOf(rowsWith(v), db)] });

async function valueIn(snapshot: Snapshot): Promise<number | undefined> {
  const set = await snapshot.reader('db').select([], ALL_TIME, new Pacer());
  return set.count > 0 ? set.samples(0).values[0] : undefined;
}

/** Two tabs on one store. */
async function openTabs() {
  const kv = createMemoryStore();
  return [await Store.open(kv), await Store.open(kv)];
}

test('a pinned snapshot outlasts what another tab deletes, and its blobs go after it', async () => {
  const [reader, writer] = await openTabs();
  await importRows(writer, rowsWith(1));
  const value = await reader.pin(async (snapshot) => {
    await append(writer, 2);
    await writer.write((tx) => tx.dropDatabase('db'));
    expect(await writer.read(valueIn)).toBeUndefined();
    return valueIn(snapshot);
  });
  expect(value).toBe(1);
  await writer.idle();
  expect(await writer.kv.keys()).toEqual([]);
});

test('an import under way holds up no writer, survives a sweep, and lands above them', async () => {
  const [slow, other] = await openTabs();
  let opened = other;
  await slow.write(async (tx) => {
    const writer = tx.beginImport({ kind: 'pull', name: 'slow' });
    await writer.add(batchOf(rowsWith(1)));
    await tx.flush();
    opened = await Store.open(slow.kv);
    await importRows(other, rowsWith(2));
    await other.write((tx) => tx.deleteSeries('db', [[]], ALL_TIME));
    await append(other, 3);
    expect(await other.read(valueIn)).toBe(3);
  });
  await Promise.all([slow, other, opened].map((store) => store.idle()));
  const reopened = await Store.open(slow.kv);
  expect(await reopened.read(valueIn)).toBe(1);
  await append(other, 4);
  expect(await reopened.pin(valueIn)).toBe(4);
});

test.each([
  [
    'declarations',
    (other: Store) => other.write((tx) => tx.declareMeasurement('db', 'm', schemaWith({}))),
  ],
  ['cleared', async ({ kv }: Store) => kv.remove(await kv.keys())],
])('an import whose ground has gone stores nothing: %s', async (cause, meanwhile) => {
  const [slow, other] = await openTabs();
  const importing = slow.write(async (tx) => {
    await tx.beginImport({ kind: 'pull', name: 'slow' }).add(batchOf(rowsWith(1)));
    await tx.flush();
    await meanwhile(other);
  });
  await expect(importing).rejects.toThrow(cause);
  expect(await slow.read((snapshot) => snapshot.imports())).toEqual([]);
});

test('a commit names what it changed, and other databases keep their readers', async () => {
  const store = await Store.open(createMemoryStore(), { headWrites: 1 });
  await importRows(store, rowsWith(1));
  const readerOf = () => store.read((snapshot) => snapshot.reader('db'));
  const reader = await readerOf();
  const changes: Change[] = [];
  store.onChange((change) => changes.push(change));
  for (let v = 0; v < 9; v++) await append(store, v, 'busy');
  await store.idle();
  // Besides the writes there were eight heads to make into segments, and a merge.
  expect(changes.length).toBe(18);
  expect(changes.flatMap(({ databases }) => databases)).toEqual(Array(9).fill('busy'));
  expect(await readerOf()).toBe(reader);
  await append(store, 2);
  expect(await store.read(valueIn)).toBe(2);
});

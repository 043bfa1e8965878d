import { beforeEach, expect, test } from 'vitest';
import { createEngine } from '../../../workers/engine/engine';
import { createMemoryStore } from '../../../workers/persist/memory';
import { createConsoleSession } from './session';

let db: string;
let session: ReturnType<typeof createConsoleSession>;

beforeEach(async () => {
  db = 'prom';
  const { runStatement: run } = await createEngine(createMemoryStore());
  session = createConsoleSession({ database: () => db, useDatabase: (next) => (db = next), run });
});

async function type(text: string) {
  session.edit(text);
  await session.submit();
}

test('USE changes the database of what follows', async () => {
  await type('CREATE DATABASE lab; USE lab');
  await type('SHOW MEASUREMENTS');
  expect(session.entries().map((entry) => entry.db)).toEqual(['lab', 'prom']);
  expect(session.draft()).toBe('');
});

test('text that is refused or fails stays to be mended', async () => {
  await type('SELECT * FORM m');
  expect(session.refusal()?.span).toEqual({ from: 9, to: 13 });
  expect(session.draft()).toBe('SELECT * FORM m');
  await type('USE nowhere');
  expect([session.refusal(), session.draft(), db]).toEqual([undefined, 'USE nowhere', 'prom']);
});

test('history comes back round to the unfinished text', async () => {
  await type('SHOW DATABASES');
  session.edit('SEL');
  expect([session.recall(1), session.draft()]).toEqual([true, 'SHOW DATABASES']);
  expect(session.recall(1)).toBe(false);
  expect([session.recall(-1), session.draft()]).toEqual([true, 'SEL']);
});

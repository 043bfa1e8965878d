import { expect, it } from 'vitest';
import { FerulaError } from '../../../workers/model/errors';
import { Pacer } from '../../../workers/model/task';
import { createImportQueue } from './import-queue';
import { progressText } from './outcome-text';

const files = [new File(['x'], 'a.csv')];

it('holds a question until it is answered, and then imports with the answer', async () => {
  const queue = createImportQueue(async (_, options) => {
    if (options.dateOrder) return options;
    throw new FerulaError('input', 'Day or month first?', { code: 'ambiguous-date-order' });
  });
  const asked = queue.start(files, { db: 'farm' });
  expect(await asked.ended).toMatchObject({ kind: 'question', question: 'dateOrder' });

  const other = queue.start(files, { dateOrder: 'ymd' });
  await other.ended;
  expect(queue.attempts()).toEqual([asked, other]);

  const answered = queue.retry(asked, { dateOrder: 'dmy' });
  expect(await answered.ended).toEqual({ kind: 'done', outcome: { db: 'farm', dateOrder: 'dmy' } });
  expect(queue.attempts()).toEqual([answered]);
});

it('shows progress, and tells a cancel from a failure', async () => {
  const queue = createImportQueue(async (_, options, task) => {
    if (options.db) throw new FerulaError('quota', 'The disk is full.');
    task.onProgress?.({ done: 1, total: 2 });
    for (const pacer = new Pacer(task.signal); ;) await pacer.pause();
  });
  const slow = queue.start(files);
  expect(slow.state()).toMatchObject({ kind: 'running', progress: { done: 1, total: 2 } });
  slow.cancel();
  expect(await slow.ended).toEqual({ kind: 'canceled' });
  const full = queue.start(files, { db: 'big' });
  expect(await full.ended).toEqual({ kind: 'failed', message: 'The disk is full.' });
});

it.each([
  [{ done: 1e8, total: 4e8, rows: 1200 }, 1000, '100 MB of 400 MB · 1,200 rows · about 3 s left'],
  [{ done: 1e6, total: 4e8 }, 1000, '1 MB of 400 MB · about 7 min left'],
  [{ done: 1e6, total: 4e8 }, 100, '1 MB of 400 MB'],
  [{ done: 5, total: 5, rows: 1 }, 100, '5 B of 5 B · 1 row · storing'],
  [{ done: 2000, total: 0 }, 5000, '2 kB'],
])('spells progress %j after %i ms', (progress, elapsed, text) => {
  expect(progressText(progress, elapsed)).toBe(text);
});

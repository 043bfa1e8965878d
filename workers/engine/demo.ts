import { Batcher } from '../ingest/batcher';
import type { Task } from '../model/task';
import { MINUTE } from '../model/time';
import type { EngineContext } from './context';

export function demo({ store }: EngineContext) {
  return {
    /** Stores synthetic data that ends at the minute before `now`, in place of any earlier demo. */
    async buildDemo({ db, now }: { db: string; now: number }, task?: Task): Promise<void> {
      const { generateDemo } = await import('./demo/generate');
      const { series, metadata } = generateDemo(now - (now % MINUTE));
      const batcher = new Batcher();
      for (const { labels, samples } of series) batcher.addSeries(db, labels, samples);
      await store.write(async (tx) => {
        for (const { id, kind } of store.snapshot().imports()) {
          if (kind === 'demo') tx.removeImport(id);
        }
        const writer = tx.beginImport({ kind: 'demo', name: 'Demo (synthetic data)' });
        for (const batch of batcher.drain()) await writer.add(batch);
        writer.describe(db, metadata);
      }, task?.signal);
    },
  };
}

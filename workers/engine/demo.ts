import { storeSeries } from '../ingest/series-writer';
import type { Task } from '../model/task';
import { MINUTE } from '../model/time';
import type { EngineContext } from './context';

export function demo({ store }: EngineContext) {
  return {
    /** Stores synthetic data that ends at the minute before `now`, in place of any earlier demo. */
    async buildDemo({ db, now }: { db: string; now: number }, task?: Task): Promise<void> {
      const { generateDemo } = await import('../demo/generate');
      const { series, metadata } = generateDemo(now - (now % MINUTE));
      await store.write(async (tx) => {
        tx.removeImports(({ kind }) => kind === 'demo');
        const writer = tx.beginImport({ kind: 'demo', name: 'Demo (synthetic data)' });
        await storeSeries(writer, db, series);
        writer.describe(db, metadata);
      }, task?.signal);
    },
  };
}

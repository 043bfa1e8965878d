import { storeSeries } from '../ingest/series-writer';
import { DEFAULT_DATABASE as DB } from '../model/source';
import { createMemoryStore } from '../persist/memory';
import { DEFAULT_DIALECT } from '../promql/dialect';
import { runBlocks } from '../promqltest/run';
import { Store } from '../store/store';
import { createLocalSource } from './local-source';

/** Runs a promqltest script on a real store in memory. */
export function runScript(script: string, dialect = DEFAULT_DIALECT) {
  return runBlocks(script, dialect, async (options) => {
    const store = await Store.open(createMemoryStore());
    return {
      source: createLocalSource(store, DB, dialect.version, options),
      load: (series) => store.write((tx) => storeSeries(tx.runningImport(DB), DB, series)),
    };
  });
}

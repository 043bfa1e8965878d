import type { Change } from '../model/catalog';
import type { StoreSettings } from '../model/schema';
import type { Task } from '../model/task';
import type { TimeRange } from '../model/time';
import { dialectOf } from '../promql/dialect';
import { compileMatchers } from '../promql/syntax/matchers';
import { parseSelector } from '../promql/syntax/parse';
import { deleteBefore, deleteSeries } from '../store/deletions';
import type { EngineContext } from './context';
import { rangeOf } from './local-source';

interface Deletion extends Partial<TimeRange> {
  db: string;
  match: readonly string[];
  dialect?: string;
}

/** What is stored, and removing it. */
export function catalog({ store }: EngineContext) {
  return {
    databases: () => store.read((snapshot) => snapshot.databases()),
    measurements: (db: string) => store.read((snapshot) => snapshot.measurements(db)),
    imports: () => store.read((snapshot) => snapshot.imports()),
    settings: async () => store.snapshot().settings,

    setSettings: (changes: Partial<StoreSettings>) => store.write((tx) => tx.setSettings(changes)),
    removeImport: (id: string) => store.write((tx) => tx.removeImport(id)),
    dropDatabase: (db: string) => store.write((tx) => tx.dropDatabase(db)),
    dropMeasurement: (db: string, name: string) =>
      store.write((tx) => tx.dropMeasurement(db, name)),

    /** Resolves to the number of series that lost samples. */
    deleteSeries: async (deletion: Deletion, task?: Task) => {
      const dialect = dialectOf(deletion.dialect);
      const selectors = deletion.match.map((text) =>
        compileMatchers(parseSelector(text, dialect), dialect),
      );
      return deleteSeries(store, deletion.db, selectors, rangeOf(deletion), task?.signal);
    },

    /** Deletes a database's rows from before the time, in milliseconds. */
    deleteBefore: ({ db, time }: { db: string; time: number }, task?: Task) =>
      deleteBefore(store, { db }, time, task?.signal),

    /** Calls back after each commit, in any tab. */
    onChange: async (listener: (change: Change) => void) => store.onChange(listener),
    /** Resolves once background merges have ended. */
    idle: () => store.idle(),
  };
}

import type { Source, SourceRef } from '../model/source';
import { createRemoteSource } from '../remote/source';
import type { Store } from '../store/store';
import { createLocalSource } from './local-source';

/** What each of the engine's capabilities is built from. */
export interface EngineContext {
  store: Store;
  source(ref: SourceRef): Source;
}

export function createContext(store: Store): EngineContext {
  return {
    store,
    source: (ref) =>
      ref.kind === 'local'
        ? createLocalSource(store, ref.db, ref.dialect)
        : createRemoteSource(ref.server),
  };
}

import type { Source, SourceRef } from '../model/source';
import type { Store } from '../store/store';
import { createLocalSource } from './local-source';

/** What each of the engine's capabilities is built from. */
export interface EngineContext {
  store: Store;
  source(ref: SourceRef): Source;
}

const SOURCE_METHODS = [
  'query',
  'queryRange',
  'series',
  'labelNames',
  'labelValues',
  'metadata',
  'timeSpan',
] as const;

type AsyncMethod = (...args: never[]) => Promise<unknown>;

/** Stands in for some async methods, whose code loads when the first of them is called. */
export function onDemand<Methods extends Record<Name, AsyncMethod>, Name extends string>(
  load: () => Promise<Methods>,
  names: readonly Name[],
): Pick<Methods, Name> {
  let loaded: Methods | undefined;
  const standIn =
    (name: Name): AsyncMethod =>
    async (...args) =>
      (loaded ??= await load())[name](...args);
  return Object.fromEntries(names.map((name) => [name, standIn(name)])) as Pick<Methods, Name>;
}

export function createContext(store: Store): EngineContext {
  return {
    store,
    source: (ref) =>
      ref.kind === 'local'
        ? createLocalSource(store, ref.db, ref.dialect)
        : onDemand(
            async () => (await import('../remote/source')).createRemoteSource(ref.server),
            SOURCE_METHODS,
          ),
  };
}

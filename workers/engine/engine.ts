import type { KeyValueStore } from '../persist/key-value-store';
import { Store, type StoreOptions } from '../store/store';
import { catalog } from './catalog';
import { changes } from './changes';
import { createContext, onDemand } from './context';
import { dashboards } from './dashboards';
import { demo } from './demo';
import { dataExports } from './exports';
import { importing } from './imports';
import { language } from './language';
import { opening } from './open-files';
import { queries } from './queries';
import { rules } from './rules';
import { scraping } from './scrapes';
import { servers } from './servers';

/**
 * The one front door, for the page's worker, the command and the HTTP routes alike. Every method
 * is async, takes and gives plain data, and accepts a `Task` last if it can take long.
 */
export async function createEngine(kv: KeyValueStore, options?: StoreOptions) {
  const context = createContext(await Store.open(kv, options));
  return {
    ...queries(context),
    ...language(),
    ...catalog(context),
    ...opening(context),
    ...importing(context),
    ...dashboards(context),
    ...dataExports(context),
    ...onDemand(
      async () => (await import('./backups')).backups(context),
      ['backup', 'lastFullBackup', 'restore'],
    ),
    ...onDemand(async () => (await import('./console')).statements(context), ['runStatement']),
    ...onDemand(
      async () => (await import('./inspect')).inspection(context),
      ['damage', 'cardinality', 'countSeries', 'previewSeries', 'browseRows', 'fragmentMap'],
    ),
    ...onDemand(
      async () => (await import('./explain')).explanations(context),
      ['explain', 'diagnose'],
    ),
    ...changes(context),
    ...demo(context),
    ...onDemand(async () => (await import('./raw-series')).rawSeries(context), ['readSeries']),
    ...servers(context),
    ...onDemand(
      async () => (await import('./comparisons')).comparisons(context),
      ['compare', 'compareList', 'compareAll', 'compareSamples', 'findQueries'],
    ),
    ...rules(context),
    ...scraping(context),
  };
}

export type Engine = Awaited<ReturnType<typeof createEngine>>;

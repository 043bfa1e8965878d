import type { KeyValueStore } from '../persist/key-value-store';
import { Store, type StoreOptions } from '../store/store';
import { backups } from './backups';
import { catalog } from './catalog';
import { changes } from './changes';
import { comparisons } from './comparisons';
import { statements } from './console';
import { createContext } from './context';
import { dashboards } from './dashboards';
import { demo } from './demo';
import { explanations } from './explain';
import { dataExports } from './exports';
import { importing } from './imports';
import { inspection } from './inspect';
import { language } from './language';
import { opening } from './open-files';
import { queries } from './queries';
import { rawSeries } from './raw-series';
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
    ...backups(context),
    ...statements(context),
    ...inspection(context),
    ...explanations(context),
    ...changes(context),
    ...demo(context),
    ...rawSeries(context),
    ...servers(context),
    ...comparisons(context),
    ...rules(context),
    ...scraping(context),
  };
}

export type Engine = Awaited<ReturnType<typeof createEngine>>;

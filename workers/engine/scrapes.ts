import type { ScrapePlan, ScrapeStatus } from '../model/scrape';
import type { ScrapeStore } from '../scrape/storing';
import type { Watcher } from '../scrape/watcher';
import { deleteBefore } from '../store/deletions';
import type { EngineContext } from './context';

/** Storing scrapes, and scraping for the page. The code loads on first use. */
export function scraping({ store }: Pick<EngineContext, 'store'>) {
  const storing: ScrapeStore = {
    async storeScrape(db, scraped) {
      const { seriesOf } = await import('../scrape/storing');
      await store.append(
        { db, kind: 'scrapes' },
        { series: seriesOf(scraped), metadata: scraped.metadata },
      );
    },
    dropScrapesBefore: (db, time) => deleteBefore(store, { db, kind: 'scrapes' }, time),
  };
  let watcher: Watcher | undefined;

  return {
    ...storing,
    watchableUrl: async (typed: string) => (await import('../scrape/watcher')).watchableUrl(typed),
    /** Scrapes as the plan says until another is given, and tells how that is going. */
    async followScrapePlan(plan: ScrapePlan): Promise<ScrapeStatus> {
      const { Watcher } = await import('../scrape/watcher');
      return (watcher ??= new Watcher(storing)).follow(plan);
    },
  };
}

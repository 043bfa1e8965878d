import { createComputed, createRoot } from 'solid-js';
import { LIVE_DATABASE, type TargetStatus } from '../../../workers/model/scrape';
import { showLive } from '../../query/page/open';
import { databases } from '../../sources/current';
import { engine } from '../../sources/engine';
import {
  changeScrapePlan,
  scrapePlan,
  scrapeStatus,
  setShowsTargets,
} from '../../sources/watching';

/** Shows a database once one of these targets has been stored in it, and the targets if all of them fail. */
export function showWhenScraped(db: string, isMeant: (target: TargetStatus) => boolean): void {
  createRoot((done) =>
    createComputed(() => {
      const targets = scrapeStatus().targets.filter(isMeant);
      if (targets.some(({ last }) => last && !last.error)) {
        if (!databases().some(({ name }) => name === db)) return;
        done();
        setShowsTargets(false);
        showLive(db);
      } else if (targets.length > 0 && targets.every(({ last, paused }) => last || paused)) {
        done();
        setShowsTargets(true);
      }
    }),
  );
}

/** Rejects for an address that the page cannot watch. */
export async function addWatch(typed: string, interval: number): Promise<void> {
  const url = await engine.watchableUrl(typed);
  const others = scrapePlan().watches.filter((watch) => watch.url !== url);
  changeScrapePlan({ watches: [...others, { url, interval }] });
  showWhenScraped(LIVE_DATABASE, ({ watch }) => watch === url);
}

export function removeWatch({ id, watch }: TargetStatus): void {
  const { watches, paused } = scrapePlan();
  changeScrapePlan({
    watches: watches.filter(({ url }) => url !== watch),
    paused: paused.filter((other) => other !== id),
  });
}

export function setPaused({ id }: TargetStatus, isPaused: boolean): void {
  const others = scrapePlan().paused.filter((other) => other !== id);
  changeScrapePlan({ paused: isPaused ? [...others, id] : others });
}

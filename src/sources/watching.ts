import { createEffect, createMemo, createSignal, onCleanup } from 'solid-js';
import { messageOf } from '../../workers/model/errors';
import {
  LIVE_DATABASE,
  LIVE_RETENTION,
  type ScrapePlan,
  type ScrapeStatus,
  type TargetStatus,
} from '../../workers/model/scrape';
import type { SourceRef } from '../../workers/model/source';
import { sleep } from '../../workers/model/task';
import { createPreference } from '../ui/preference';
import { sameData } from '../ui/steady';
import { engine } from './engine';

/** Names the lock of the one tab that scrapes, and the channel on which it tells the others. */
const SCRAPER = 'ferula-scrape';
const POLL_MS = 500;

const [plan, setPlan] = createPreference<ScrapePlan>(
  'scrapes',
  { watches: [], paused: [], retention: LIVE_RETENTION },
  (value) => {
    const { watches, paused, retention } = value as Partial<ScrapePlan>;
    return Array.isArray(watches) && Array.isArray(paused) && Number(retention) > 0;
  },
);
const [scrapeStatus, setStatus] = createSignal<ScrapeStatus>({ targets: [] }, { equals: sameData });

export { plan as scrapePlan, scrapeStatus };
export const [showsTargets, setShowsTargets] = createSignal(false);

export const changeScrapePlan = (change: Partial<ScrapePlan>) => setPlan({ ...plan(), ...change });

export const isWatching = () => plan().watches.length > 0 || plan().feed !== undefined;

function targetsOf(ref: SourceRef): TargetStatus[] {
  if (ref.kind !== 'local') return [];
  return scrapeStatus().targets.filter(
    ({ watch }) => ref.db === (watch ? LIVE_DATABASE : plan().feed?.db),
  );
}

/** The targets whose scrapes are arriving in a source. */
export const liveTargets = (ref: SourceRef) => targetsOf(ref).filter(({ paused }) => !paused);

/** Whether the views of a source should follow the clock. */
export function isLive(ref: SourceRef): boolean {
  if (ref.kind !== 'local') return false;
  if (targetsOf(ref).length > 0) return liveTargets(ref).length > 0;
  // A tab that has just opened chooses its range before it hears of the targets.
  const { watches, feed } = plan();
  return (
    (ref.db === LIVE_DATABASE && watches.length > 0) ||
    (ref.db === feed?.db && !scrapeStatus().feedError)
  );
}

/** Scrapes if no other tab does, and takes over when that one closes. Call it once. */
export function keepWatching(): void {
  const channel = new BroadcastChannel(SCRAPER);
  channel.onmessage = ({ data }) => setStatus(data);

  // The worker keeps its own time, so a tab in the background, whose timers are slowed, misses no scrape.
  async function report(followed: ScrapePlan): Promise<void> {
    const failed = (error: unknown) => ({ targets: [], feedError: messageOf(error) });
    channel.postMessage(setStatus(await engine.followScrapePlan(followed).catch(failed)));
  }

  const wanted = createMemo(isWatching);
  createEffect(() => {
    if (!wanted()) return;
    const ended = new AbortController();
    const { signal } = ended;
    onCleanup(() => ended.abort());
    async function lead(): Promise<void> {
      while (!signal.aborted) {
        await report(plan());
        await sleep(POLL_MS);
      }
      // Whatever the plan has become since, the next tab to hold the lock carries it out.
      await report({ ...plan(), watches: [], feed: undefined });
    }
    // Without Web Locks, as on plain HTTP, tabs share no store either.
    const { locks } = navigator as Partial<Navigator>;
    void (locks?.request(SCRAPER, { signal }, lead) ?? lead()).catch(() => undefined);
  });
}

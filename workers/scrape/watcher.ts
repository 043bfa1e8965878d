import { FerulaError, messageOf } from '../model/errors';
import {
  DEFAULT_SCRAPE_INTERVAL,
  LIVE_DATABASE,
  type ScrapePlan,
  type ScrapeStatus,
  type TargetStatus,
} from '../model/scrape';
import { sleep } from '../model/task';
import { shellWord } from '../remote/address';
import { answersUnreadably, isMixedContent } from '../remote/no-answer';
import { readFeed } from './feed';
import { jobOfUrl, type Job } from './job';
import { Scraper, SYSTEM_CLOCK, type ScraperParts } from './scraper';
import { keepRetention, type ScrapeStore } from './storing';
import { findTargets } from './targets';

/** A longer `Accept` would need a CORS preflight, which few exporters answer. */
const PAGE_PROTOCOLS: Job['protocols'] = ['OpenMetricsText1.0.0', 'PrometheusText0.0.4'];
const RETRY_MS = 2000;

const fetchFromPage: ScraperParts['fetch'] = ({ url, shown }, init) =>
  fetch(url, {
    ...init,
    credentials: 'omit',
    cache: 'no-store',
    referrerPolicy: 'no-referrer',
  }).catch(async () => {
    const command = `\`ferula --scrape ${shellWord(shown.url)}\``;
    if (isMixedContent(url))
      throw new Error(`The browser keeps an HTTPS page from plain HTTP. Run ${command}.`);
    if (await answersUnreadably(url, init.signal)) {
      throw new Error(
        `It answers, but does not let a page read the answer (CORS). Run ${command}.`,
      );
    }
    throw new Error(
      `It gave no answer. Check the address and that it is running; ${command} tells the cause.`,
    );
  });

/** Carries out the page's plan: scrapes its watches, and stores what a command's feed brings. */
export class Watcher {
  private readonly scraper: Scraper;
  /** The work that runs for as long as its part of the plan stays the same. */
  private readonly jobs = new Map<string, AbortController>();
  private fed: TargetStatus[] = [];
  private feedError?: string;
  private paused: string[] = [];

  constructor(private readonly store: ScrapeStore) {
    const write: ScraperParts['write'] = (scraped) => store.storeScrape(LIVE_DATABASE, scraped);
    this.scraper = new Scraper({ clock: SYSTEM_CLOCK, fetch: fetchFromPage, write });
  }

  /** Giving the same plan again changes nothing. */
  follow({ watches, feed, paused, retention }: ScrapePlan): ScrapeStatus {
    const targets = watches.flatMap(({ url, interval }) => {
      const { targets } = findTargets({ ...jobOfUrl(url, interval), protocols: PAGE_PROTOCOLS });
      return targets.map((target) => ({ ...target, shown: { ...target.shown, watch: url } }));
    });
    this.scraper.update(targets, (this.paused = paused));

    const wanted = new Map<string, (signal: AbortSignal) => Promise<void>>();
    for (const db of [...(watches.length > 0 ? [LIVE_DATABASE] : []), ...(feed ? [feed.db] : [])]) {
      wanted.set(`keep ${retention} ${db}`, (signal) =>
        keepRetention(this.store, db, retention, SYSTEM_CLOCK, signal),
      );
    }
    if (feed) wanted.set(`feed ${feed.url} ${feed.db}`, (signal) => this.listen(feed, signal));
    for (const [key, job] of this.jobs) if (!wanted.has(key) && this.jobs.delete(key)) job.abort();
    for (const [key, run] of wanted) {
      if (this.jobs.has(key)) continue;
      const job = new AbortController();
      this.jobs.set(key, job);
      void run(job.signal);
    }
    return {
      targets: [...(feed ? this.fed : []), ...this.scraper.statuses()],
      feedError: feed && this.feedError,
    };
  }

  private async listen(
    { url, db }: Required<ScrapePlan>['feed'],
    signal: AbortSignal,
  ): Promise<void> {
    const pause = () => fetch(url, { method: 'PUT', body: JSON.stringify(this.paused), signal });
    while (!signal.aborted) {
      try {
        const { ok, body } = await pause().then(() => fetch(url, { cache: 'no-store', signal }));
        for await (const message of ok && body ? readFeed(body) : []) {
          if ('scraped' in message) {
            this.feedError = await this.store
              .storeScrape(db, message.scraped)
              .then(() => undefined, messageOf);
          } else {
            if (this.fed.length === 0) this.feedError = undefined;
            this.fed = message.targets;
            if (this.fed.some(({ id, paused }) => paused !== this.paused.includes(id)))
              await pause();
          }
        }
      } catch {
        // The stream broke off, which is told below as its end is.
      }
      this.fed = [];
      this.feedError =
        'The command `ferula --scrape` has stopped. Scraping goes on when it runs again.';
      await sleep(RETRY_MS, signal);
    }
  }
}

/** An address in full. The page keeps it in local storage, so it may hold no secret. */
export function watchableUrl(typed: string): string {
  const job = jobOfUrl(typed, DEFAULT_SCRAPE_INTERVAL);
  const [target] = findTargets(job).targets;
  if (job.access.basic || target.url !== target.shown.url) {
    const message = 'The page keeps no password or token. Give that address to `ferula --scrape`.';
    throw new FerulaError('input', message);
  }
  return target.url;
}

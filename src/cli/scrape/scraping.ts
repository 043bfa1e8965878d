import { Hono } from 'hono';
import { stream } from 'hono/streaming';
import { plural } from '../../../workers/model/counts';
import { FEED_PATH } from '../../../workers/model/scrape';
import { encodeMessage } from '../../../workers/scrape/feed';
import { Scraper, SYSTEM_CLOCK, type ScraperParts } from '../../../workers/scrape/scraper';
import { keepRetention, type ScrapeStore } from '../../../workers/scrape/storing';
import { usageError } from '../arguments';
import type { Values } from '../command';
import { readDuration } from '../options';
import { note } from '../output';
import { Discovery } from './discovery';
import { fetchTarget } from './request';

export const SCRAPE_OPTIONS = {
  scrape: {
    value: 'URL|YAML',
    multiple: true,
    help: 'Scrape this address, or the jobs of this prometheus.yml.',
  },
  'scrape-interval': {
    value: 'D',
    help: 'How often (default: 5s, or the global interval of the file).',
  },
  retention: {
    value: 'D',
    help: 'Drop scraped data older than this (default: 1d in the page; serve keeps all).',
  },
} as const;

const UPDATE_MS = 500;

export type Scraping = NonNullable<Awaited<ReturnType<typeof readScraping>>>;

/** What the options ask to scrape, if anything. All that is not supported is named here. */
export async function readScraping(values: Values<typeof SCRAPE_OPTIONS>) {
  const [interval, retention] = (['scrape-interval', 'retention'] as const).map((option) => {
    const text = values[option];
    if (text !== undefined && !values.scrape) throw usageError(`--${option} goes with --scrape.`);
    return text === undefined ? undefined : readDuration(option, text);
  });
  if (!values.scrape) return undefined;
  const discovery = await Discovery.open(values.scrape, interval);
  note(`Scraping ${plural(discovery.targets.length, 'target')}.`);
  return { discovery, retention };
}

const scraperFor = (write: ScraperParts['write']) =>
  new Scraper({ clock: SYSTEM_CLOCK, fetch: fetchTarget, write });

/** Scrapes into a database for as long as the process lives, and tells when a target's health changes. */
export function scrapeInto(
  store: ScrapeStore,
  db: string,
  { discovery, retention }: Scraping,
): Scraper {
  const scraper = scraperFor((scraped) => store.storeScrape(db, scraped));
  let failing = new Set<string>();
  function update(): void {
    scraper.update(discovery.targets);
    const statuses = scraper.statuses();
    for (const { id, url, last } of statuses) {
      if (!!last?.error !== failing.has(id))
        note(last?.error ? `warning: ${url}: ${last.error}` : `${url} is up again.`);
    }
    failing = new Set(statuses.filter(({ last }) => last?.error).map(({ id }) => id));
  }
  update();
  setInterval(update, UPDATE_MS);
  if (retention)
    void keepRetention(store, db, retention, SYSTEM_CLOCK, new AbortController().signal);
  return scraper;
}

/** Scrapes while a page listens. Mount it behind the check of `Host` and `Origin`. */
export function feedRoutes({ discovery }: Scraping): Hono {
  let paused: string[] = [];
  return new Hono()
    .put(FEED_PATH, async (c) => {
      const ids: unknown = await c.req.json().catch(() => undefined);
      if (!Array.isArray(ids)) return c.text('Give a list of the paused targets.\n', 400);
      paused = ids.map(String);
      return c.body(null, 204);
    })
    .get(FEED_PATH, (c) =>
      stream(c, async (page) => {
        const scraper = scraperFor(
          async (scraped) => void (await page.write(encodeMessage({ scraped }))),
        );
        while (!page.aborted) {
          scraper.update(discovery.targets, paused);
          await page.write(encodeMessage({ targets: scraper.statuses() }));
          await page.sleep(UPDATE_MS);
        }
        scraper.close();
      }),
    );
}

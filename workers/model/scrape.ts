import type { Labels } from './labels';
import { DAY } from './time';

/** Where the page keeps what it scrapes, and for how long unless told otherwise. */
export const LIVE_DATABASE = 'live';
export const LIVE_RETENTION = DAY;
/** For a target that is given as a URL. */
export const DEFAULT_SCRAPE_INTERVAL = 5000;

/** Where `ferula --scrape` streams its scrapes to the page, and hears which targets are paused. */
export const FEED_PATH = '/ferula/scrapes';

/** What may be shown of a target. It holds no secret. */
export interface TargetStatus {
  id: string;
  job: string;
  url: string;
  labels: Labels;
  discoveredLabels: Labels;
  interval: number;
  timeout: number;
  /** The page's watch that it comes of. */
  watch?: string;
  paused: boolean;
  last?: {
    time: number;
    duration: number;
    samples: number;
    /** Unset when it succeeded. */
    error?: string;
  };
}

/** What the page wants scraped. */
export interface ScrapePlan {
  /** Scraped by the worker itself. */
  watches: { url: string; interval: number }[];
  /** A command's feed, and the database that it goes into. */
  feed?: { url: string; db: string };
  /** Ids of targets. */
  paused: string[];
  retention: number;
}

export interface ScrapeStatus {
  targets: TargetStatus[];
  /** Why the command's scrapes are not being stored. */
  feedError?: string;
}

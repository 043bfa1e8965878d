import { sampleIntervals } from '../model/sample-interval';
import type { Source } from '../model/source';
import type { Task } from '../model/task';
import { DEFAULT_LOOKBACK, HOUR, MINUTE, overlaps, type TimeRange } from '../model/time';
import { USUAL_SCRAPE_INTERVAL } from '../model/variables';
import { panelsOf, type Dashboard } from './dashboard';
import { parseInterval, unrounded } from './steps';

const USUAL_LENGTH = 6 * HOUR;
const LEAST_SCRAPES = 20;

function readTime(text: string, now: number): number {
  if (!text.startsWith('now')) return /^\d+$/.test(text) ? Number(text) : Date.parse(text);
  const [, unit] = /^now\/(\w)$/.exec(text) ?? [];
  return now - (parseInterval(unit ? `1${unit}` : unrounded(text).slice(4)) ?? 0);
}

/**
 * The range that a dashboard opens with. On a dump, "now" is the end of the data, and the saved
 * range is moved and cut so that it is full of data. Otherwise `now` is the clock's.
 */
export function firstRange(
  { from, to }: Pick<Dashboard, 'from' | 'to'>,
  data: TimeRange | undefined,
  scrapeInterval: number,
  now: number,
): TimeRange {
  const last = data?.end ?? now;
  const saved = {
    start: readTime(from, last),
    end: to.startsWith('now') ? last : readTime(to, last),
  };
  const isSound = saved.start < saved.end;
  const length = isSound ? saved.end - saved.start : USUAL_LENGTH;
  if (!data) return isSound ? saved : { start: now - length, end: now };
  // Steps are rounded down, so a lone scrape needs room after it.
  if (data.end - data.start < scrapeInterval)
    return { start: data.end - MINUTE, end: data.end + MINUTE };
  const end = isSound && overlaps(saved, data) ? Math.min(saved.end, data.end) : data.end;
  const start = Math.max(data.start, end - Math.max(length, LEAST_SCRAPES * scrapeInterval));
  return { start: Math.floor(start / 1000) * 1000, end: Math.ceil(end / 1000) * 1000 };
}

/**
 * How often the dashboard's metrics were scraped, which Grafana has as a setting. Where they differ
 * it is the slowest, so that every rate has samples enough.
 */
export async function findScrapeInterval(
  dashboard: Dashboard,
  source: Source,
  range: TimeRange,
  task: Task,
): Promise<number> {
  const exprs = panelsOf(dashboard.layout).flatMap(({ targets }) =>
    targets.map(({ expr }) => expr),
  );
  const intervals = await sampleIntervals(exprs, source, range, task);
  return (
    intervals.findLast((interval) => interval <= DEFAULT_LOOKBACK) ??
    intervals.at(0) ??
    USUAL_SCRAPE_INTERVAL
  );
}

import { formatLabels, METRIC_NAME } from '../model/labels';
import type { Source } from '../model/source';
import type { Task } from '../model/task';
import {
  DAY,
  DEFAULT_LOOKBACK,
  formatDuration,
  HOUR,
  MINUTE,
  overlaps,
  type TimeRange,
} from '../model/time';
import { USUAL_SCRAPE_INTERVAL } from '../model/variables';
import { panelsOf, type Dashboard } from './dashboard';
import { parseInterval, unrounded } from './steps';

const USUAL_LENGTH = 6 * HOUR;
const LEAST_SCRAPES = 20;
const SAMPLED_METRICS = 4;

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
  const { start, end } = range;
  const names = await source.labelValues({ label: METRIC_NAME, start, end }, task);
  const exprs = panelsOf(dashboard.layout).flatMap(({ targets }) =>
    targets.map(({ expr }) => expr),
  );
  const words = new Set(exprs.flatMap((expr) => expr.match(/[\w:.]+/g) ?? []));
  const used = names.filter((name) => words.has(name));
  // A name with a colon is a rule's, which has an interval of its own.
  const candidates =
    [used.filter((name) => !name.includes(':')), used, names].find((list) => list.length > 0) ?? [];
  const stride = Math.ceil(candidates.length / SAMPLED_METRICS);
  const sampled = candidates.filter((_, i) => i % stride === 0);
  const found = await Promise.all(
    sampled.map((name) => intervalOf(name, source, { start, end }, task)),
  );
  const intervals = found.filter((interval) => interval !== undefined).sort((a, b) => a - b);
  return (
    intervals.findLast((interval) => interval <= DEFAULT_LOOKBACK) ??
    intervals.at(0) ??
    USUAL_SCRAPE_INTERVAL
  );
}

/** The median gap in one series of a metric. */
async function intervalOf(name: string, source: Source, range: TimeRange, task: Task) {
  for (const window of [HOUR, 30 * DAY]) {
    const listing = { start: range.end - window, end: range.end, limit: 1 };
    const [labels] = await source.series(
      { ...listing, match: [formatLabels({ [METRIC_NAME]: name })] },
      task,
    );
    if (!labels) continue;
    const query = `${formatLabels(labels)}[${formatDuration(window)}]`;
    const times = (await source.query({ query, time: range.end }, task)).series.at(0)?.times;
    if (!times || times.length < 2) continue;
    const gaps = times
      .slice(1)
      .map((time, i) => time - times[i])
      .sort();
    const median = gaps[Math.floor((gaps.length - 1) / 2)];
    return median < 900 ? median : Math.round(median / 1000) * 1000;
  }
  return undefined;
}

/** How far a named zone is ahead of UTC. Undefined for `browser`, and for a name that is unknown. */
export function offsetOfZone(timeZone: string, time: number): number | undefined {
  try {
    const name = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }).format(
      time,
    );
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(name) ?? [];
    return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
  } catch {
    return undefined;
  }
}

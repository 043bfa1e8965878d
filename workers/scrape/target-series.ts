import { byteLength } from '../model/bytes';
import { labelsKey, labelValue, METRIC_NAME, type Labels } from '../model/labels';
import type { MetricMetadata } from '../model/source';
import type { Pacer } from '../model/task';
import { HOUR, MINUTE } from '../model/time';
import { exposedLabels, readExposition, type Format } from './exposition';
import { relabel } from './relabel';
import type { Target } from './targets';

/** What one scrape adds. A series' labels are the same object from scrape to scrape. */
export interface Scraped {
  labels: Labels[];
  times: number[];
  values: number[];
  /** The series that end at `time`. */
  stale: Labels[];
  time: number;
  /** Only when it has changed, or is due to be said again. */
  metadata: MetricMetadata[];
}

interface Series {
  labels: Labels;
  /** The time of its last stored sample. */
  time: number;
}

/** A sample's own timestamp is taken only this near to the scrape, as in Prometheus. */
const OLDEST = HOUR;
const NEWEST = 10 * MINUTE;

/** The store may have lost the metadata: a write can fail, and a database can be deleted. */
const DESCRIBED_EVERY = MINUTE;

const REPORTED = [
  'up',
  'scrape_duration_seconds',
  'scrape_samples_scraped',
  'scrape_samples_post_metric_relabeling',
  'scrape_series_added',
];

/** Turns one target's answers into samples, and remembers its series so as to see them end. */
export class TargetSeries {
  /** By their text in the last answer. Null is dropped by relabelling. */
  private byText = new Map<string, { series: Series | null; seen: number }>();
  private readonly byLabels = new Map<string, Series>();
  /** Those that get a staleness marker if they are missing next time. */
  private tracked = new Set<Series>();
  private described = '';
  private describedAt = -Infinity;
  private readonly reported: Series[];

  constructor(private readonly target: Target) {
    this.reported = REPORTED.map((name) =>
      this.seriesOf({ ...target.shown.labels, [METRIC_NAME]: name }),
    );
  }

  /** Never fails: a failed scrape stores only its report, and markers. */
  async scrape(
    time: number,
    answer: Promise<{ body: string; format: Format }>,
    elapsed: () => number,
    pacer: Pacer,
    canceled: AbortSignal,
  ) {
    const { honorTimestamps, trackTimestampsStaleness, limits } = this.target.job;
    const scraped = emptyScrape(time);
    const latest = new Map<Series, number>();
    const tracked = new Set<Series>();
    const add = (series: Series, at: number, value: number) => {
      // Of two samples for one time, the first is kept.
      if (at <= (latest.get(series) ?? series.time)) return;
      latest.set(series, at);
      scraped.labels.push(series.labels);
      scraped.times.push(at);
      scraped.values.push(value);
    };
    const counts = { read: 0, kept: 0, added: 0 };
    const most = limits.sample_limit || Infinity;
    const visit = (text: string, type: string, value: number, own: number | undefined) => {
      let known = this.byText.get(text);
      if (!known) {
        // A piece of the answer would keep all of it in memory.
        const copy = structuredClone(text);
        this.byText.set(
          copy,
          (known = { series: this.admit(exposedLabels(copy, type)), seen: time }),
        );
        if (known.series) counts.added++;
      }
      known.seen = time;
      counts.read++;
      if (!known.series || ++counts.kept > most) return;
      const at = honorTimestamps ? own : undefined;
      if (at === undefined || trackTimestampsStaleness) tracked.add(known.series);
      if (at === undefined || (at > time - OLDEST && at <= time + NEWEST))
        add(known.series, at ?? time, value);
    };

    let error: unknown;
    try {
      const { body, format } = await answer;
      const metadata = await readExposition(body, format, visit, pacer);
      if (counts.kept > most)
        throw new Error(`Its ${counts.kept} samples are over the sample_limit.`);
      const described = JSON.stringify(metadata);
      if (described !== this.described || time - this.describedAt >= DESCRIBED_EVERY) {
        // A copy, as a piece of the answer would keep all of it in memory.
        scraped.metadata = JSON.parse(described);
        this.described = described;
        this.describedAt = time;
      }
    } catch (thrown) {
      error = thrown;
      Object.assign(scraped, emptyScrape(time));
      latest.clear();
      tracked.clear();
    }

    const duration = elapsed();
    // Nothing of it is stored, so what is alive stays as it was.
    if (canceled.aborted) return { scraped, duration, samples: 0, error };
    const report = [error ? 0 : 1, duration / 1000, counts.read, counts.kept, counts.added];
    this.reported.forEach((series, i) => add(series, time, report[i]));
    for (const series of this.tracked)
      if (!tracked.has(series) && !latest.has(series)) scraped.stale.push(series.labels);
    for (const [series, at] of latest) series.time = at;
    this.tracked = tracked;
    if (counts.read > 0) this.forgetUnseen(time);
    return { scraped, duration, samples: counts.kept, error };
  }

  /** Markers for all that the target has, its report included. */
  end(time: number): Scraped {
    const alive = [...new Set([...this.tracked, ...this.reported])].filter(
      (series) => series.time > -Infinity,
    );
    const after = alive.reduce((latest, series) => Math.max(latest, series.time + 1), time);
    return { ...emptyScrape(after), stale: alive.map(({ labels }) => labels) };
  }

  private admit(exposed: Labels): Series | null {
    const { job, shown } = this.target;
    const merged = job.honorLabels
      ? { ...shown.labels, ...exposed }
      : withExported(exposed, shown.labels);
    const labels = relabel(merged, job.metricRelabel);
    const entries = Object.entries(labels ?? {});
    if (!labels || entries.length === 0) return null;
    const name = labelValue(labels, METRIC_NAME);
    if (!name) throw new Error('Relabelling left a series with no metric name.');
    const sizes = {
      label_limit: () => [entries.length],
      label_name_length_limit: () => entries.map(([label]) => byteLength(label)),
      label_value_length_limit: () => entries.map(([, value]) => byteLength(value)),
    };
    for (const limit of Object.keys(sizes) as (keyof typeof sizes)[]) {
      const most = job.limits[limit];
      if (most && sizes[limit]().some((size) => size > most))
        throw new Error(`A series of ${name} is over the ${limit}.`);
    }
    return this.seriesOf(labels);
  }

  private seriesOf(labels: Labels): Series {
    const key = labelsKey(labels);
    const series = this.byLabels.get(key) ?? { labels, time: -Infinity };
    this.byLabels.set(key, series);
    return series;
  }

  private forgetUnseen(time: number): void {
    const { size } = this.byText;
    for (const [text, { seen }] of this.byText) if (seen !== time) this.byText.delete(text);
    if (this.byText.size === size) return;
    const inUse = new Set([
      ...this.reported,
      ...Array.from(this.byText.values(), ({ series }) => series),
    ]);
    for (const [key, series] of this.byLabels) if (!inUse.has(series)) this.byLabels.delete(key);
  }
}

function emptyScrape(time: number): Scraped {
  return { labels: [], times: [], values: [], stale: [], time, metadata: [] };
}

/** The target's labels win, and each that they displace moves to a free name. */
function withExported(exposed: Labels, own: Labels): Labels {
  const merged = new Map([...Object.entries(exposed), ...Object.entries(own)]);
  const displaced = Object.keys(own).filter((name) => labelValue(exposed, name));
  for (const name of displaced.sort((a, b) => a.length - b.length)) {
    let free = `exported_${name}`;
    while (merged.get(free)) free = `exported_${free}`;
    merged.set(free, exposed[name]);
  }
  return Object.fromEntries(merged);
}

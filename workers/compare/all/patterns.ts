import { METRIC_NAME } from '../../model/labels';
import { SIDES, type Both } from '../comparison';
import { pairingKey } from '../pair-series';
import { countOf, type MetricDifference, type Pattern, type SeriesDifference } from './findings';
import type { DifferingSeries, Run } from './tally';

const GAPS_KEPT = 100;
const GAPS_TOLD = 3;
/** Fewer samples than this make no pattern. */
const LEAST_SAMPLES = 3;
/** A gap is told when it holds this share of what a side lacks; scattered losses make none. */
const TELLING_SHARE = { long: 0.05, short: 0.5 };
const SUSPECTS_KEPT = 3;

/** Equal for equal samples, whatever their labels, and in spite of some rounding. */
function fingerprint(series: readonly DifferingSeries[]): string {
  const total = (of: (one: DifferingSeries) => number) =>
    series.reduce((sum, one) => sum + of(one), 0);
  return [
    series.length,
    total(({ samples }) => samples),
    total(({ start, end }) => (start + end) % 2 ** 30),
    total(({ sum }) => sum).toPrecision(8),
  ].join();
}

export function differenceOf(series: DifferingSeries): SeriesDifference {
  const { labels, first, interval, onlyLeft, onlyRight, different } = series;
  return { labels, first, interval, onlyLeft, onlyRight, different };
}

/** Looks for regularities among the differences, one metric at a time, keeping little of each. */
export class PatternFinder {
  /** Series that differ nearly throughout, as they would under another clock. Best first. */
  suspects: DifferingSeries[] = [];
  private readonly gaps: Pattern<'gap'>[] = [];
  private readonly lacked = { left: 0, right: 0 };
  /** The metrics that one side alone has, by fingerprint. */
  private readonly strays = new Map<string, Both<string[]>>();
  private readonly labels = new Map<string, Pattern<'labels'>>();
  private rounding?: Pattern<'rounding'>;

  constructor(private readonly ignore: readonly string[]) {}

  /** `differing` are those of the metric's `seriesCount` series that differ. */
  add(metric: MetricDifference, differing: DifferingSeries[], seriesCount: number): void {
    const [left, right] = SIDES.map((side) => differing.filter(({ holder }) => holder === side));
    const alone = { left, right };
    const holder = SIDES.find((side) => alone[side].length === seriesCount);
    if (holder) {
      const key = fingerprint(differing);
      const names = this.strays.get(key) ?? { left: [], right: [] };
      this.strays.set(key, names);
      names[holder].push(metric.name);
    }
    this.addLabels(alone);
    this.addRounding(metric, differing);
    for (const series of differing) {
      if (!series.holder) for (const run of series.runs) this.addRun(run, series.interval);
    }
    this.addSuspect(differing);
  }

  patterns(): Pattern[] {
    const names = [...this.strays.values()].flatMap(pairNames);
    names.sort((a, b) => likeness(b.left, b.right) - likeness(a.left, a.right));
    const gaps = this.gaps
      .filter(({ samples, series, lacking }) => {
        const share = TELLING_SHARE[samples >= LEAST_SAMPLES * series ? 'long' : 'short'];
        return samples >= Math.max(LEAST_SAMPLES, share * this.lacked[lacking]);
      })
      .sort((a, b) => b.samples - a.samples);
    return [
      ...(names.length > 0 ? [{ kind: 'renamed', names } as const] : []),
      ...[...this.labels.values()].sort((a, b) => b.series - a.series).slice(0, GAPS_TOLD),
      ...gaps.slice(0, GAPS_TOLD),
      ...(this.rounding && this.rounding.samples >= LEAST_SAMPLES ? [this.rounding] : []),
    ];
  }

  /** Targets are scraped at different moments, so one outage ends at slightly different times. */
  private addRun(run: Run, slack: number): void {
    this.lacked[run.lacking] += run.samples;
    const gap = this.gaps.find(
      ({ lacking, start, end }) =>
        lacking === run.lacking &&
        Math.abs(start - run.start) <= slack &&
        Math.abs(end - run.end) <= slack,
    );
    if (gap) {
      gap.start = Math.min(gap.start, run.start);
      gap.end = Math.max(gap.end, run.end);
      gap.samples += run.samples;
      gap.series++;
    } else if (this.gaps.push({ kind: 'gap', ...run, series: 1 }) > 2 * GAPS_KEPT) {
      this.gaps.sort((a, b) => b.samples - a.samples).length = GAPS_KEPT;
    }
  }

  /** Finds the labels without which series that are alone would pair, and hold the same samples. */
  private addLabels(alone: Both<DifferingSeries[]>): void {
    if (alone.left.length === 0 || alone.right.length === 0) return;
    const [left, right] = SIDES.map(
      (side) => new Set(alone[side].flatMap(({ labels }) => Object.keys(labels))),
    );
    const own = {
      left: [...left].filter((name) => !right.has(name) && !this.ignore.includes(name)),
      right: [...right].filter((name) => !left.has(name) && !this.ignore.includes(name)),
    };
    const paired = (labels: string[]) => {
      const without = [...this.ignore, ...labels];
      const keyOf = (one: DifferingSeries) => pairingKey(one.labels, without) + fingerprint([one]);
      const keys = new Set(alone.right.map(keyOf));
      return alone.left.filter((one) => keys.has(keyOf(one))).length;
    };
    const extra = [...own.left, ...own.right].sort();
    const shared = [...left].filter((name) => right.has(name) && name !== METRIC_NAME);
    for (const labels of extra.length > 0 ? [extra] : shared.map((name) => [name])) {
      const series = paired(labels);
      // Series that never move are easily alike, so a few that pair prove nothing.
      if (series <= alone.left.length / 2) continue;
      const holder = SIDES.find((side) => own[side].length === labels.length);
      const key = JSON.stringify([labels, holder]);
      const earlier = this.labels.get(key)?.series ?? 0;
      this.labels.set(key, { kind: 'labels', labels, holder, series: earlier + series });
      return;
    }
  }

  private addRounding({ different }: MetricDifference, differing: DifferingSeries[]): void {
    const changed = differing.filter((one) => one.different > 0);
    if (changed.length === 0 || !changed.every(({ isRounded }) => isRounded)) return;
    const example = changed.find((one) => countOf(one) === one.different) ?? changed[0];
    const found = (this.rounding ??= {
      ...{ kind: 'rounding', metrics: 0, samples: 0, relative: 0 },
      example: differenceOf(example),
    });
    found.metrics++;
    found.samples += different;
    for (const { severity } of changed) found.relative = Math.max(found.relative, severity);
  }

  /** One of each metric. Only values that move can show a shift by whole intervals. */
  private addSuspect(differing: DifferingSeries[]): void {
    const fits = (one: DifferingSeries) =>
      one.holder !== 'right' && countOf(one) > one.samples / 2 && one.samples >= LEAST_SAMPLES;
    const suspect = differing.find((one) => one.moves && fits(one)) ?? differing.find(fits);
    if (!suspect) return;
    const worth = ({ moves, holder }: DifferingSeries) => 2 * Number(moves) + Number(!holder);
    this.suspects = [...this.suspects, suspect]
      .sort((a, b) => worth(b) - worth(a))
      .slice(0, SUSPECTS_KEPT);
  }
}

/** Metrics that never move hold the same samples as many others, so the most alike names pair. */
function pairNames({ left, right }: Both<string[]>): Both<string>[] {
  const free = new Set(right);
  return left.sort().flatMap((name) => {
    let [best, most] = ['', -1];
    for (const other of free) {
      const score = likeness(name, other);
      if (score > most) [best, most] = [other, score];
    }
    return free.delete(best) ? { left: name, right: best } : [];
  });
}

/** The share of the longer name that both begin or end with. */
function likeness(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return (head + tail) / Math.max(a.length, b.length);
}

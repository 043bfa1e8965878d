import { plural } from '../../model/counts';
import { FerulaError } from '../../model/errors';
import { compareText, METRIC_NAME } from '../../model/labels';
import type { ResultSeries } from '../../model/result';
import { Pacer, throwIfCanceled, type Task } from '../../model/task';
import { parseSelector } from '../../promql/syntax/parse';
import { formatSelector } from '../../remote/raw-samples';
import { criteriaOf, settlingNotes } from '../compare';
import { EXACT_CRITERIA, type Both, type Criteria, type Note } from '../comparison';
import { RESPELLED_NOTE } from '../pair-series';
import { askBoth, lossySide, withoutNaN, type NamedSource, type Slice } from '../sides';
import { countOf, type AllFindings, type AllRequest, type MetricDifference } from './findings';
import { patiently, readPages } from './pages';
import { differenceOf, PatternFinder } from './patterns';
import { findShift } from './shift';
import { MetricTally, type DifferingSeries } from './tally';

const METRICS_AT_ONCE = 3;
const EXAMPLES_KEPT = 10;
const MANY_STRANGERS = 10;
/** After this many failures in a row the server is taken to be down, and is left alone. */
const FAILURES_BORNE = 9;

/** Holds every stored sample of one side against the other's, a metric at a time. */
export async function compareAll(
  sides: Both<NamedSource>,
  request: AllRequest,
  task: Task = {},
): Promise<AllFindings> {
  const { start, end } = request;
  const match = request.match?.trim() || undefined;
  const criteria = criteriaOf(request, EXACT_CRITERIA);
  const matchers = match ? parseSelector(match) : [];
  const listing = {
    label: METRIC_NAME,
    match: match ? [formatSelector(matchers)] : [],
    start,
    end,
  };
  const listed = await askBoth(
    sides,
    ({ source }, signal) => patiently(() => source.labelValues(listing, { signal }), signal),
    task.signal,
  );
  const names = [...new Set([...listed.left, ...listed.right])];
  const narrowing = matchers.filter(({ name }) => name !== METRIC_NAME);

  const check = new Check(sides, criteria, names.length, task);
  const waiting = names.values();
  async function work(): Promise<void> {
    for (const name of waiting) {
      const metric = { name: METRIC_NAME, op: '=', value: name } as const;
      await check.metric(name, { matchers: [metric, ...narrowing], start, end });
    }
  }
  await Promise.all(Array.from({ length: METRICS_AT_ONCE }, work));
  return { start, end, match, ...criteria, ...(await check.finish(new Set(listed.left))) };
}

/** One run over all metrics, and what it has found so far. */
class Check {
  private readonly checked = { metrics: 0, series: 0, samples: 0 };
  private readonly metrics: MetricDifference[] = [];
  private readonly failures: AllFindings['failures'] = [];
  private readonly finder;
  private readonly reading;
  private readonly lossy;
  private readonly pacer;
  private readonly progress;
  private failuresInRow = 0;
  private skippedNaN = 0;
  private respelled = false;

  constructor(
    sides: Both<NamedSource>,
    private readonly criteria: Criteria,
    total: number,
    private readonly task: Task,
  ) {
    this.finder = new PatternFinder(criteria.ignore);
    this.reading = { sides, ignore: criteria.ignore, signal: task.signal };
    this.lossy = lossySide(sides);
    this.pacer = new Pacer(task.signal);
    this.progress = { done: 0, total, rows: 0 };
  }

  /** A metric counts whole or not at all, so that a failure never passes for missing data. */
  async metric(name: string, slice: Slice): Promise<void> {
    if (this.failuresInRow >= FAILURES_BORNE) {
      this.failures.push({ name, error: 'Not asked for, after so many failures in a row.' });
      return;
    }
    const { lossy, progress } = this;
    const tally = new MetricTally({ ...this.criteria, lossy: lossy !== undefined });
    let unread = 1;
    try {
      for await (const { samples, share } of readPages(this.reading, slice)) {
        const [left, right] = [samples.left, samples.right].map((all) => this.storable(all));
        await tally.add({ left, right }, this.pacer);
        unread -= share;
        progress.done += share;
        progress.rows += Math.max(countSamples(left), countSamples(right));
        this.task.onProgress?.({ ...progress, subject: name });
        throwIfCanceled(this.task.signal);
      }
    } catch (error) {
      if (!(error instanceof FerulaError) || error.kind === 'canceled') throw error;
      this.failures.push({ name, error: error.message });
      this.failuresInRow++;
      progress.done += unread;
      return;
    }
    this.failuresInRow = 0;
    this.record(name, tally);
  }

  private storable(all: ResultSeries[]): ResultSeries[] {
    if (!this.lossy) return all;
    const kept = withoutNaN(all);
    this.skippedNaN += countSamples(all) - countSamples(kept);
    return kept;
  }

  private record(name: string, tally: MetricTally): void {
    const { series, samples, differing } = tally.finish();
    this.checked.metrics += Math.min(1, series);
    this.checked.series += series;
    this.checked.samples += samples;
    this.respelled ||= tally.respelled;
    if (differing.length === 0) return;
    const metric = differenceIn(name, differing);
    this.metrics.push(metric);
    this.finder.add(metric, differing, series);
  }

  async finish(onLeft: ReadonlySet<string>) {
    const { checked, metrics, failures, finder } = this;
    const isOwn = ({ name }: MetricDifference) => Number(onLeft.has(name));
    metrics.sort(
      (a, b) => isOwn(b) - isOwn(a) || countOf(b) - countOf(a) || compareText(a.name, b.name),
    );
    failures.sort((a, b) => compareText(a.name, b.name));
    const isDown = this.failuresInRow >= FAILURES_BORNE;
    const shift = isDown ? undefined : await findShift(this.reading, finder.suspects);
    // Under another clock, the two ends of every series look like gaps.
    const others = finder.patterns().filter(({ kind }) => !shift || kind !== 'gap');
    const whole = metrics.length > 0 ? 'different' : checked.samples > 0 ? 'same' : 'empty';
    const outcome: AllFindings['outcome'] = failures.length > 0 ? 'error' : whole;
    const patterns = shift ? [shift, ...others] : others;
    return { outcome, checked, metrics, failures, patterns, notes: this.notes(onLeft) };
  }

  private notes(onLeft: ReadonlySet<string>): Note[] {
    const { lossy: side, skippedNaN, metrics } = this;
    const nan = `It stores no NaN, so ${plural(skippedNaN, 'such sample was', 'such samples were')} not looked for.`;
    const earliest = metrics.reduce(
      (time, { examples }) => Math.min(time, examples[0].first.time),
      Infinity,
    );
    const strangers = metrics.filter(({ name }) => !onLeft.has(name)).length;
    const more = `It has ${plural(strangers, 'metric')} of its own. If it holds more than this data, narrow the comparison with a selector.`;
    return [
      ...(strangers >= MANY_STRANGERS ? [{ side: 'right', text: more } as const] : []),
      ...(side ? [{ side, text: skippedNaN > 0 ? `${ROUNDING} ${nan}` : ROUNDING }] : []),
      ...(this.respelled ? [RESPELLED_NOTE] : []),
      ...settlingNotes(earliest),
    ];
  }
}

const ROUNDING =
  'VictoriaMetrics rounds a fraction to about 12 digits, and keeps about 17 below a series’ largest value. That much counts as equal.';

function countSamples(all: readonly ResultSeries[]): number {
  return all.reduce((sum, one) => sum + one.times.length + (one.histograms?.length ?? 0), 0);
}

function differenceIn(name: string, differing: DifferingSeries[]): MetricDifference {
  const total = (count: 'onlyLeft' | 'onlyRight' | 'different') =>
    differing.reduce((sum, one) => sum + one[count], 0);
  // The sort is stable, and series come in the order of their labels.
  const soonest = differing.toSorted((a, b) => a.first.time - b.first.time).slice(0, EXAMPLES_KEPT);
  return {
    name,
    onlyLeft: total('onlyLeft'),
    onlyRight: total('onlyRight'),
    different: total('different'),
    series: differing.length,
    examples: soonest.map(differenceOf),
  };
}

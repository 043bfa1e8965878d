import { labelsKey, type Labels } from '../../model/labels';
import type { ResultSeries } from '../../model/result';
import type { Pacer } from '../../model/task';
import type { TimeRange } from '../../model/time';
import type { Both, PointPair, PointValue, Side } from '../comparison';
import { isRespelled, pairingKey, pairSeries, type SeriesPair } from '../pair-series';
import { disagreement, forEachPair, sizeOf, toleranceFor, type Judging } from '../points';
import { countOf, type Counts } from './findings';

const RUNS_KEPT = 8;
const TRIED_FOR_ROUNDING = 16;

/** Samples in a row that one side lacks. */
export interface Run extends TimeRange {
  lacking: Side;
  samples: number;
}

/** All that is remembered of one series once its samples are gone. Its size is fixed. */
class SeriesTally implements Counts {
  onlyLeft = 0;
  onlyRight = 0;
  different = 0;
  /** Times at which either side has a sample, and the first and last of them. */
  samples = 0;
  start = Infinity;
  end = -Infinity;
  first?: PointPair;
  /** Of the values that one side alone has. It helps to know them again under other labels. */
  sum = 0;
  /** Whether the left side's values ever change. */
  moves = false;
  /** The largest difference of two values, as a share of the larger. */
  severity = 0;
  /** Whether one value is the other with fewer digits, in all the differences that were tried. */
  isRounded = true;
  /** The longest ones, and the latest. */
  readonly runs: Run[] = [];
  private run?: Run;
  private previous?: number;

  constructor(readonly labels: Labels) {}

  get interval(): number {
    return Math.round((this.end - this.start) / Math.max(1, this.samples - 1));
  }

  /** The side that has this series, if only one has. */
  get holder(): Side | undefined {
    if (this.onlyLeft === this.samples) return 'left';
    return this.onlyRight === this.samples ? 'right' : undefined;
  }

  add(pair: SeriesPair, judging: Judging): void {
    const tolerance = toleranceFor(pair, judging);
    forEachPair(pair.left, pair.right, (time, left, right) => {
      if (this.samples++ === 0) this.start = time;
      this.end = time;
      if (left !== undefined && !this.moves) {
        this.moves = !Object.is(sizeOf(left), this.previous ?? sizeOf(left));
        this.previous = sizeOf(left);
      }
      const severity = disagreement(left, right, tolerance);
      if (severity > 0) this.first ??= { time, left, right };
      if (left === undefined) this.addMissing('left', time, right);
      else if (right === undefined) this.addMissing('right', time, left);
      else {
        this.run = undefined;
        if (severity === 0) return;
        this.severity = Math.max(this.severity, severity);
        if (++this.different <= TRIED_FOR_ROUNDING) this.isRounded &&= isRounding(left, right);
      }
    });
  }

  private addMissing(lacking: Side, time: number, value: PointValue = 0): void {
    if (lacking === 'left') this.onlyRight++;
    else this.onlyLeft++;
    if (Number.isFinite(sizeOf(value))) this.sum += sizeOf(value);
    if (this.run?.lacking !== lacking) {
      if (this.runs.length === RUNS_KEPT) this.runs.sort((a, b) => b.samples - a.samples).pop();
      this.runs.push((this.run = { lacking, start: time, end: time, samples: 0 }));
    }
    this.run.end = time;
    this.run.samples++;
  }
}

/** Whether one is the other in single precision, or rounded or cut to fewer digits. */
function isRounding(a: PointValue, b: PointValue): boolean {
  if (typeof a !== 'number' || typeof b !== 'number' || !Number.isFinite(a - b)) return false;
  if (Math.fround(a) === Math.fround(b)) return !Number.isInteger(a) || Math.abs(a - b) > 1;
  const lastPlace = (value: number) => {
    const [digits, exponent] = Math.abs(value).toExponential().replace('.', '').split('e');
    const place = Number(exponent) + 1 - digits.length;
    // The zeros of 100 are more likely its own than those of 123,000 are.
    return digits.length < 3 ? Math.min(0, place) : place;
  };
  const places = [lastPlace(a), lastPlace(b)];
  return places[0] !== places[1] && Math.abs(a - b) < 10 ** Math.max(...places);
}

/** Holds one metric's samples against each other, page by page. */
export class MetricTally {
  /** Whether any series was paired across two spellings of a bucket's bound. */
  respelled = false;
  private readonly series = new Map<string, SeriesTally>();

  constructor(private readonly judging: Judging) {}

  async add(page: Both<readonly ResultSeries[]>, pacer: Pacer): Promise<void> {
    const { ignore } = this.judging;
    for (const pair of pairSeries(page, ignore)) {
      const { labels } = pair.left ?? pair.right ?? pair;
      // A series may be alone in one page and paired in the next. Replicas each keep their own count.
      const key = pair.isOneOfMany ? `+${labelsKey(pair.labels)}` : pairingKey(labels, ignore);
      const tally =
        this.series.get(key) ?? new SeriesTally(pair.isOneOfMany ? pair.labels : labels);
      this.series.set(key, tally);
      tally.add(pair, this.judging);
      this.respelled ||= isRespelled(pair);
      if (pacer.due()) await pacer.pause();
    }
  }

  finish() {
    const all = [...this.series.values()];
    return {
      series: all.length,
      samples: all.reduce((sum, { samples }) => sum + samples, 0),
      differing: all.filter((one): one is DifferingSeries => countOf(one) > 0),
    };
  }
}

export type DifferingSeries = SeriesTally & { first: PointPair };

import type { Histogram } from '../../model/histogram/histogram';
import { labelsKey, putLabel, type Labels } from '../../model/labels';
import type { ResultSeries } from '../../model/result';
import type { Pacer } from '../../model/task';
import type { TimeRange } from '../../model/time';
import type { Definition, Pairs } from '../rule';
import { Track } from './track';

/** The times at which a rule's query is asked. */
export interface Steps {
  start: number;
  step: number;
  count: number;
}

/** The answer for consecutive evaluations, or the reason that all of them failed. */
export interface Piece extends Steps {
  series: readonly ResultSeries[];
  failure?: string;
}

/** One sample of an evaluation's answer. `target` is what the runner made of its series. */
export interface Point<Target> {
  target: Target;
  value: number;
  histogram?: Histogram;
}

/** One rule, as it goes from evaluation to evaluation. Give it pieces in order of time. */
export abstract class Runner<Target = unknown> {
  readonly tracks = new Map<string, Track>();
  samples = 0;
  failures?: { count: number; firstTime: number; message: string };
  /** Each is from an evaluation that failed to the next that did not. */
  readonly outages: TimeRange[] = [];
  /** What the last evaluation that succeeded wrote to. */
  private written: Track[] = [];

  constructor(readonly definition: Definition) {}

  /** Called once for each series of a piece. */
  protected abstract targetOf(labels: Labels): Target;

  /** Returns the tracks that it added a sample to, or why the evaluation failed. */
  protected abstract evaluate(time: number, points: readonly Point<Target>[]): Track[] | string;

  async accept({ start, step, count, series, failure }: Piece, pacer: Pacer): Promise<void> {
    if (failure !== undefined) return this.fail(start, count, failure);
    // Each series waits at the step of its next sample, so a step costs only what it holds.
    const waiting = new Array<Cursor<Target>[] | undefined>(count);
    const wait = (cursor: Cursor<Target>, earliest: number) => {
      const at = Math.max(earliest, Math.round((cursor.nextTime() - start) / step));
      if (at < count) (waiting[at] ??= []).push(cursor);
    };
    for (const one of series) wait(new Cursor(this.targetOf(one.labels), one), 0);
    for (let at = 0; at < count; at++) {
      const points = waiting[at] ?? [];
      waiting[at] = undefined;
      for (const cursor of points) {
        cursor.advance();
        wait(cursor, at + 1);
      }
      this.settle(start + at * step, points);
      if ((at % 64 === 0 || points.length > 64) && pacer.due()) await pacer.pause();
    }
  }

  protected trackOf(labels: Labels): Track {
    const key = labelsKey(labels);
    const track = this.tracks.get(key) ?? new Track(labels);
    this.tracks.set(key, track);
    return track;
  }

  /** A failed evaluation writes nothing, not even staleness markers. */
  private settle(time: number, points: readonly Point<Target>[]): void {
    const written = this.evaluate(time, points);
    if (typeof written === 'string') return this.fail(time, 1, written);
    for (const track of this.written) if (track.lastTime < time) track.addStale(time);
    this.written = written;
    this.samples += written.length;
  }

  private fail(firstTime: number, count: number, message: string): void {
    (this.failures ??= { count: 0, firstTime, message }).count += count;
    const end = firstTime + count * this.definition.interval;
    const last = this.outages.at(-1);
    if (last?.end === firstTime) last.end = end;
    else this.outages.push({ start: firstTime, end });
  }
}

/** Walks the floats and histograms of a series in order of time. */
class Cursor<Target> implements Point<Target> {
  value = 0;
  histogram?: Histogram;
  private float = 0;
  private native = 0;

  constructor(
    readonly target: Target,
    private readonly series: ResultSeries,
  ) {}

  nextTime(): number {
    return Math.min(this.nextFloatTime(), this.series.histograms?.[this.native]?.time ?? Infinity);
  }

  advance(): void {
    const isFloat = this.nextFloatTime() === this.nextTime();
    this.value = isFloat ? this.series.values[this.float++] : 0;
    this.histogram = isFloat ? undefined : this.series.histograms?.[this.native++].native;
  }

  private nextFloatTime(): number {
    return this.float < this.series.times.length ? this.series.times[this.float] : Infinity;
  }
}

/** Later pairs win, and an empty value removes the label. */
export function withLabels(labels: Labels, pairs: Pairs): Labels {
  const result: Record<string, string> = {};
  for (const [name, value] of new Map([...Object.entries(labels), ...pairs])) {
    putLabel(result, name, value);
  }
  return result;
}

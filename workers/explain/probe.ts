import { isKind, type TextSpan } from '../model/errors';
import type { AnyQuery } from '../model/explanation';
import type { Result } from '../model/result';
import type { Source } from '../model/source';
import type { Task } from '../model/task';
import { DEFAULT_LOOKBACK, DEFAULT_SUBQUERY_STEP, type TimeRange } from '../model/time';
import type { Duration, Expr, Selector, Subquery } from '../promql/syntax/ast';

/** Servers refuse a range query of more than 11,000 steps. */
const MOST_STEPS = 10_000;

/** Runs parts of one query, at the times that the whole would run them. */
export class Probe {
  constructor(
    readonly source: Source,
    readonly request: AnyQuery,
    readonly task?: Task,
    /** How far enclosing offsets have moved these times back from the user's own. */
    readonly shift = 0,
  ) {}

  /** For an instant query, both ends are its time. */
  get range(): TimeRange {
    const { request } = this;
    return 'time' in request ? { start: request.time, end: request.time } : request;
  }

  get step(): number {
    return 'step' in this.request ? this.request.step : 0;
  }

  get lookback(): number {
    return this.request.lookback ?? DEFAULT_LOOKBACK;
  }

  text({ span }: { span: TextSpan }): string {
    return this.request.query.slice(span.from, span.to);
  }

  /** The whole query, with one part replaced. */
  replacing({ span }: { span: TextSpan }, text: string): string {
    const { query } = this.request;
    return query.slice(0, span.from) + text + query.slice(span.to);
  }

  run(query: string, profile = false): Promise<Result> {
    const request = { ...this.request, query, profile };
    if ('time' in request) return this.source.query(request, this.task);
    return this.source.queryRange(request, this.task);
  }

  /** A range vector is no range query by itself; this gives its series, names and all. */
  instantForm(expr: Expr): string {
    const text = this.text(expr);
    if (expr.type !== 'matrix') return text;
    // Only a few functions take an `anchored` or `smoothed` range, and this is not one.
    const plain = 'extend' in expr ? text.replace(/\s*(anchored|smoothed)(?![^]*])/i, '') : text;
    return `last_over_time(${plain})`;
  }

  /** Counts at the source, so that one series at most comes back. */
  async isEmpty(vector: string): Promise<boolean> {
    return (await this.run(`count(${vector})`)).series.length === 0;
  }

  isEmptyOrFails(vector: string): Promise<boolean> {
    return this.isEmpty(vector).catch((error: unknown) => {
      if (isKind(error, 'canceled')) throw error;
      return true;
    });
  }

  /** Milliseconds. An expression is worked out by the source, as a scalar query. */
  async duration(duration: Duration | undefined): Promise<number> {
    if (!duration) return 0;
    if (duration.kind === 'literal') return duration.seconds * 1000;
    const { start, end } = this.range;
    const seconds = this.text(duration)
      .replace(/step\s*\(\s*\)/gi, String(this.step / 1000))
      .replace(/range\s*\(\s*\)/gi, String((end - start) / 1000));
    const { series } = await this.source.query({ query: seconds, time: end }, this.task);
    return series[0].values[0] * 1000;
  }

  /** The times at which a selector or subquery reads, once its `@` and `offset` are applied. */
  async moved({ at, offset }: Selector | Subquery): Promise<TimeRange & { shift: number }> {
    const shift = await this.duration(offset);
    const pinned = typeof at === 'string' ? this.range[at] : at;
    const { start, end } = pinned === undefined ? this.range : { start: pinned, end: pinned };
    return { start: start - shift, end: end - shift, shift: this.shift + shift };
  }

  /** A probe for a subquery's operand, which runs at the subquery's own steps. */
  async within(subquery: Subquery): Promise<Probe> {
    const moved = await this.moved(subquery);
    const from = moved.start - (await this.duration(subquery.range));
    const asked = (await this.duration(subquery.step)) || DEFAULT_SUBQUERY_STEP;
    const step = asked * Math.ceil((moved.end - from) / asked / MOST_STEPS);
    const start = Math.min(moved.end, (Math.floor(from / step) + 1) * step);
    const { query, lookback, timeout } = this.request;
    const request = { query, lookback, timeout, start, end: moved.end, step };
    return new Probe(this.source, request, this.task, moved.shift);
  }
}

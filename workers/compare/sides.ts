import { FerulaError } from '../model/errors';
import type { ResultSeries } from '../model/result';
import type { Server } from '../model/server';
import type { RangeQuery, Source } from '../model/source';
import type { TimeRange } from '../model/time';
import type { Dialect } from '../promql/dialect';
import { traitsOf } from '../remote/products';
import { queryRawSamples } from '../remote/raw-samples';
import type { ReadMatcher } from '../remote/wire/read';
import { SIDES, type Both, type Side } from './comparison';

export interface NamedSource {
  /** What sentences call it. */
  name: string;
  source: Source;
  /** Absent for a local database. */
  server?: Server;
  /** Absent for a server that is not known to evaluate as some Prometheus does. */
  dialect?: Dialect;
  /** Only a local database can answer under other rules than its own. */
  answerAs?(dialect: Dialect, request: RangeQuery, signal?: AbortSignal): Promise<ResultSeries[]>;
}

/** Asks both sides at once. When one fails, the other is canceled, and the error says which it was. */
export async function askBoth<T>(
  sides: Both<NamedSource>,
  ask: (side: NamedSource, signal: AbortSignal) => Promise<T>,
  signal?: AbortSignal,
): Promise<Both<T>> {
  const failed = new AbortController();
  const either = signal ? AbortSignal.any([signal, failed.signal]) : failed.signal;
  const askSide = (side: Side) =>
    ask(sides[side], either).catch((error: unknown) => {
      const { name, server } = sides[side];
      // A server's failures already say who failed.
      if (!(error instanceof FerulaError) || server || error.kind === 'canceled') throw error;
      throw new FerulaError(error.kind, `In ${name}: ${error.message}`, error.detail);
    });
  try {
    const [left, right] = await Promise.all([askSide('left'), askSide('right')]);
    return { left, right };
  } finally {
    failed.abort();
  }
}

/** The stored samples of some series over a stretch of time. */
export interface Slice extends TimeRange {
  matchers: readonly ReadMatcher[];
}

const isLossy = ({ server }: NamedSource): boolean => !!server && !!traitsOf(server).lossy;

/** The side that is known to round values and to drop NaN, if either is. */
export function lossySide(sides: Both<NamedSource>): Side | undefined {
  return SIDES.find((side) => isLossy(sides[side]));
}

/**
 * Without staleness markers, which most sources cannot show. Servers report a store that failed
 * as a mere warning, so an answer with one is refused rather than taken for all there is.
 */
export function readSamples(
  sides: Both<NamedSource>,
  slice: Slice,
  signal?: AbortSignal,
): Promise<Both<ResultSeries[]>> {
  async function read(side: NamedSource, signal: AbortSignal) {
    const { series, warnings } = await queryRawSamples(side.source, slice.matchers, slice, signal);
    if (warnings.length === 0) return isLossy(side) ? withoutNaN(series) : series;
    throw new FerulaError('remote', `${side.name} may have answered only in part: ${warnings[0]}`);
  }
  return askBoth(sides, read, signal);
}

export function withoutNaN(all: readonly ResultSeries[]): ResultSeries[] {
  return all.flatMap((series) => {
    if (!series.values.includes(NaN)) return series;
    const isKept = (_: number, i: number) => !Number.isNaN(series.values[i]);
    const [times, values] = [series.times.filter(isKept), series.values.filter(isKept)];
    return times.length > 0 || series.histograms?.length ? { ...series, times, values } : [];
  });
}

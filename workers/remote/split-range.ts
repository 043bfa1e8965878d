import { FerulaError, isKind } from '../model/errors';
import { compareLabels, labelsKey } from '../model/labels';
import type { Result, ResultSeries } from '../model/result';
import type { RangeQuery } from '../model/source';
import type { TimeRange } from '../model/time';
import { parse } from '../promql/syntax/parse';
import { dependsOnRange } from '../promql/syntax/range-dependence';

const POINTS_PER_PIECE = 11_000;
const MOST_PIECES = 100;

/**
 * Cuts a range into pieces that Prometheus accepts. A query whose meaning depends on its range
 * goes whole, and so does one that is not PromQL; the server then has the last word.
 */
export function splitRange({ query, start, end, step }: RangeQuery): TimeRange[] {
  const points = Math.floor((end - start) / step) + 1;
  if (!(step > 0) || points <= POINTS_PER_PIECE + 1 || !isSameInPieces(query))
    return [{ start, end }];
  const count = Math.ceil(points / POINTS_PER_PIECE);
  if (count > MOST_PIECES) {
    throw new FerulaError(
      'limit',
      `That is ${points} steps, and a server is asked for at most ${MOST_PIECES * POINTS_PER_PIECE}. Choose a longer step or a shorter range.`,
    );
  }
  return Array.from({ length: count }, (_, i) => {
    const from = start + i * POINTS_PER_PIECE * step;
    return { start: from, end: Math.min(end, from + (POINTS_PER_PIECE - 1) * step) };
  });
}

function isSameInPieces(query: string): boolean {
  try {
    return !dependsOnRange(parse(query));
  } catch (error) {
    if (isKind(error, 'parse')) return false;
    throw error;
  }
}

/** Joins the answers for consecutive pieces of one range. */
export function joinPieces(pieces: readonly Result[]): Result {
  if (pieces.length === 1) return pieces[0];
  const bySeries = new Map<string, ResultSeries[]>();
  for (const series of pieces.flatMap((piece) => piece.series)) {
    const key = labelsKey(series.labels);
    bySeries.set(key, [...(bySeries.get(key) ?? []), series]);
  }
  const milliseconds = pieces.reduce((sum, { stats }) => sum + stats.milliseconds, 0);
  return {
    type: 'matrix',
    series: [...bySeries.values()]
      .map(joinSeries)
      .sort((a, b) => compareLabels(a.labels, b.labels)),
    warnings: [...new Set(pieces.flatMap((piece) => piece.warnings))],
    infos: [...new Set(pieces.flatMap((piece) => piece.infos))],
    stats: { ...pieces[0].stats, milliseconds },
  };
}

function joinSeries(parts: readonly ResultSeries[]): ResultSeries {
  const histograms = parts.flatMap((part) => part.histograms ?? []);
  return {
    labels: parts[0].labels,
    times: new Float64Array(parts.flatMap((part) => [...part.times])),
    values: new Float64Array(parts.flatMap((part) => [...part.values])),
    ...(histograms.length > 0 && { histograms }),
  };
}

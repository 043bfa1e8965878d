import { FerulaError, messageOf } from '../../model/errors';
import { labelValue, METRIC_NAME, type Labels } from '../../model/labels';
import type { ResultSeries } from '../../model/result';
import { wait } from '../../remote/http';
import { attempt } from '../../remote/identify';
import { formatSelector, rangeSelector } from '../../remote/raw-samples';
import { isTooLarge } from '../../remote/refusals';
import type { ReadMatcher } from '../../remote/wire/read';
import type { Both } from '../comparison';
import { BUCKET_LABELS } from '../pair-series';
import { askBoth, readSamples, type NamedSource, type Slice } from '../sides';

const SAMPLES_PER_PAGE = 400_000;
const MOST_PIECES = 64;
/** Windows are asked for in whole seconds, so a shorter page would be no smaller. */
const SHORTEST_PAGE = 1000;
const TOO_MANY_SERIES = /time ?series|number of series|series limit|max\w*series/i;

const PASSING_FAILURES = ['rate-limited', 'unavailable', 'unreachable', 'server-error'];
const WAITS = [250, 1000];

export interface Reading {
  sides: Both<NamedSource>;
  ignore: readonly string[];
  signal?: AbortSignal;
}

export interface Page {
  samples: Both<ResultSeries[]>;
  /** Its part of the whole slice, from 0 to 1. */
  share: number;
}

/**
 * Reads a slice from both sides, in pages that fit in memory and that neither side finds too
 * large. The pages of any one series come oldest first.
 */
export async function* readPages(reading: Reading, slice: Slice, share = 1): AsyncGenerator<Page> {
  const { sides, signal } = reading;
  const size = await sizeOf(reading, slice);
  // Half-full pieces leave room for samples that are spread unevenly.
  const pieces = Math.min(MOST_PIECES, Math.ceil((2 * size) / SAMPLES_PER_PAGE));
  let parts =
    size > SAMPLES_PER_PAGE
      ? (splitTime(slice, pieces) ?? (await splitSeries(reading, slice)))
      : undefined;
  if (!parts) {
    try {
      const samples = await patiently(() => readSamples(sides, slice, signal), signal);
      return yield { samples, share };
    } catch (error) {
      if (!isTooLarge(error)) throw error;
      const byTime = splitTime(slice, 2);
      const bySeries = !byTime || TOO_MANY_SERIES.test(messageOf(error));
      parts = (bySeries ? await splitSeries(reading, slice) : undefined) ?? byTime;
      if (!parts) throw error;
    }
  }
  for (const part of parts) yield* readPages(reading, part, share / parts.length);
}

/** Tries again after a failure that may pass. */
export async function patiently<T>(ask: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (const delay of WAITS) {
    try {
      return await ask();
    } catch (error) {
      const code = error instanceof FerulaError && !isTooLarge(error) && error.detail.code;
      if (!PASSING_FAILURES.includes(code || '')) throw error;
      await wait(delay, signal);
    }
  }
  return ask();
}

/** About how many samples the fuller side has. It only sizes pages, so a side may refuse to tell. */
async function sizeOf({ sides, signal }: Reading, slice: Slice): Promise<number> {
  const query = `sum(count_over_time(${rangeSelector(slice.matchers, slice)}))`;
  const { left, right } = await askBoth(
    sides,
    async ({ source }, signal) => {
      const answer = await attempt(source.query({ query, time: slice.end }, { signal }));
      return answer?.series.at(0)?.values.at(0) ?? 0;
    },
    signal,
  );
  return Math.max(left, right);
}

function splitTime({ matchers, start, end }: Slice, pieces: number): Slice[] | undefined {
  const length = Math.max(SHORTEST_PAGE, Math.ceil((end + 1 - start) / pieces));
  if (length > end - start) return undefined;
  return Array.from({ length: Math.ceil((end + 1 - start) / length) }, (_, i) => ({
    matchers,
    start: start + i * length,
    end: Math.min(end, start + (i + 1) * length - 1),
  }));
}

/** A matcher and its negation, so that no series is left out even if it was not listed. */
async function splitSeries(reading: Reading, slice: Slice): Promise<Slice[] | undefined> {
  const { start, end, matchers } = slice;
  const listing = { match: [formatSelector(matchers)], start, end };
  const { left = [], right = [] } = await askBoth(
    reading.sides,
    ({ source }, signal) => attempt(source.series(listing, { signal })),
    reading.signal,
  );
  // Series that would pair must stay together, so these labels may not part them.
  const spared = [METRIC_NAME, ...BUCKET_LABELS, ...reading.ignore];
  const half = halvingMatcher(left.length > right.length ? left : right, spared);
  if (!half) return undefined;
  return [half, { ...half, op: '!~' } as const].map((matcher) => ({
    ...slice,
    matchers: [...matchers, matcher],
  }));
}

const PLACES_TRIED = 24;
const SERIES_SAMPLED = 2000;

/** Picks about half of the series by one character of one label, which keeps the query short. */
function halvingMatcher(all: Labels[], spared: readonly string[]): ReadMatcher | undefined {
  const stride = Math.ceil(all.length / SERIES_SAMPLED);
  const series = all.filter((_, i) => i % stride === 0);
  let best: { matcher: ReadMatcher; picked: number } | undefined;
  for (const name of new Set(series.flatMap((labels) => Object.keys(labels)))) {
    if (spared.includes(name)) continue;
    const values = series.map((labels) => [...labelValue(labels, name)]);
    for (let back = 0; back < PLACES_TRIED; back++) {
      const counts = new Map<string, number>();
      for (const character of values.map((value) => value.at(-1 - back) ?? '')) {
        if (/[\p{L}\p{N}]/u.test(character))
          counts.set(character, (counts.get(character) ?? 0) + 1);
      }
      let [characters, picked] = ['', 0];
      for (const [character, count] of counts) {
        if (picked + count > series.length / 2) continue;
        characters += character;
        picked += count;
      }
      if (picked <= (best?.picked ?? 0)) continue;
      best = { matcher: { name, op: '=~', value: `(?s:.*[${characters}].{${back}})` }, picked };
    }
  }
  return best?.matcher;
}

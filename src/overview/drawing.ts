import type { SourceRef } from '../../workers/model/source';
import type { Task } from '../../workers/model/task';
import type { Steps, TimeRange } from '../../workers/model/time';
import { rateWindow, type Glance } from '../../workers/rank/public';
import type { Plotted } from '../graph/Graph';
import { sourceFor } from '../sources/current';
import { storedSpan } from './scene';

/** Answers to queries that are drawn together. */
export interface Drawing extends Steps {
  results: (Plotted & { query: string })[];
}

interface Asked extends Pick<Glance, 'reading' | 'interval'> {
  queries: readonly { query: string; legend?: string }[];
  /** Is drawn whole, however early in the data. */
  window?: TimeRange;
}

export async function loadDrawing(
  { queries, reading, interval, window }: Asked,
  { ref, start, end, step }: Steps & { ref: SourceRef },
  task: Task,
): Promise<Drawing> {
  // A rate is too low until its window is full, so every dump would seem to begin with a rise.
  const full = (storedSpan()?.start ?? -Infinity) + rateWindow(interval, step);
  const skips = reading !== 'value' && full > start && full < (window?.start ?? (start + end) / 2);
  const steps = {
    start: skips ? start + Math.ceil((full - start) / step) * step : start,
    end,
    step,
  };
  const results = queries.map(async ({ query, legend }) => {
    const result = await sourceFor(ref).queryRange({ query, ...steps }, task);
    return { query, legend, result };
  });
  return { start, end, step, results: await Promise.all(results) };
}

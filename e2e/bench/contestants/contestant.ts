import { readFileSync } from 'node:fs';
import type { RangeQuery } from '../../../workers/model/source';
import type { Workload } from '../workloads/workload';

/** An engine that has been loaded with a workload. Times are in milliseconds. */
export interface Contestant {
  /** Until the data was stored and queryable. */
  importTime: number;
  /** Runs a query, and gives how long its whole answer took to arrive. */
  time(request: RangeQuery): Promise<number>;
  storedBytes(): Promise<number>;
  /** The most that its process has held in memory so far, in bytes. */
  peakMemory(): Promise<number>;
  stop(): Promise<void>;
}

/** The median time of each query, by title. Repeat 0 warms up and is not counted. */
export async function timeQueries(contestant: Contestant, workload: Workload) {
  const medians: Record<string, number> = {};
  for (const [title, query] of Object.entries(workload.queries)) {
    const times: number[] = [];
    for (let repeat = 0; repeat <= workload.repeats; repeat++) {
      times.push(await contestant.time({ query, ...workload.window(repeat) }));
    }
    medians[title] = median(times.slice(1));
  }
  return medians;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(times: Record<string, number>): number {
  const logs = Object.values(times).map(Math.log);
  return Math.exp(logs.reduce((sum, log) => sum + log) / logs.length);
}

/** Linux's high-water mark of resident memory; NaN on any other system. */
export function peakResident(pid: number): number {
  if (process.platform !== 'linux') return NaN;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024;
}

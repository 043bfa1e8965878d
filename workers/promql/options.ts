import { FerulaError } from '../model/errors';
import type { QueryOptions } from '../model/source';
import { DEFAULT_LOOKBACK, DEFAULT_SUBQUERY_STEP } from '../model/time';
import { DEFAULT_DIALECT, type Dialect } from './dialect';

/** How the evaluator behaves, whatever the query. Durations are in milliseconds. */
export interface Settings {
  dialect: Dialect;
  /** Prometheus's `promql-delayed-name-removal`: names are dropped last, not step by step. */
  delayedNameRemoval: boolean;
  /** Prometheus's `use-start-timestamps`. */
  startTimestamps: boolean;
  /** Used when a query gives none. */
  lookback: number;
  /** Used when a query gives none. */
  timeout: number;
  /** The step of a subquery that names none. */
  subqueryStep: number;
  /** The most samples held in memory at once. Those that only stream past do not count. */
  maxSamples: number;
  /** The most steps from a range query's start to its end. */
  maxPoints: number;
  /** The most warnings, and the most infos, that a result lists. */
  maxAnnotations: number;
  /** Off, everything is evaluated the plain way, which the fast paths are tested against. */
  fastPaths: boolean;
}

export type EngineOptions = Partial<Settings>;

/** Those of a Prometheus server that was given no flags. */
const DEFAULTS: Settings = {
  dialect: DEFAULT_DIALECT,
  delayedNameRemoval: false,
  startTimestamps: false,
  lookback: DEFAULT_LOOKBACK,
  timeout: 120_000,
  subqueryStep: DEFAULT_SUBQUERY_STEP,
  maxSamples: 50_000_000,
  maxPoints: 11_000,
  maxAnnotations: 10,
  fastPaths: true,
};

/** A query's own timeout and lookback win. As in the HTTP API, 0 stands for none given. */
export function settingsOf(options: EngineOptions, request: QueryOptions): Settings {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const settings = { ...DEFAULTS, ...Object.fromEntries(given) };
  for (const name of ['timeout', 'lookback'] as const) {
    const duration = request[name] ?? 0;
    if (!(duration >= 0 && duration < Infinity)) {
      throw new FerulaError('input', `The ${name} is ${duration}. Give a positive duration.`);
    }
    if (duration > 0) settings[name] = Math.ceil(duration);
  }
  return settings;
}

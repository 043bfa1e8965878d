import { dialectOf, LATEST_VERSION, reaches } from '../promql/dialect';

/** How Prometheus's HTTP API has changed, with the version that brought each change. */
const SINCE = {
  lookbackDelta: '2.43',
  limitPerMetric: '2.46',
  /** Evaluation can warn. */
  annotations: '2.48',
  listingLimit: '2.51',
  /** Infos have their own list, apart from warnings. */
  infos: '2.54',
  utf8Names: '3.0.1',
  queryLimit: '3.2',
} as const;

export interface ApiVersion {
  /** Three numbers, as `status/buildinfo` has them. */
  number: string;
  has(change: keyof typeof SINCE): boolean;
}

const NEWEST: Record<string, string> = { 2: '2.55', 3: LATEST_VERSION };

export function apiVersionOf(dialect?: string): ApiVersion {
  const { version } = dialectOf(dialect);
  const [major, minor, patch = '0'] = (NEWEST[version] ?? version).split('.');
  return { number: `${major}.${minor}.${patch}`, has: (change) => reaches(version, SINCE[change]) };
}

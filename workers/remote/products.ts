import type { Product, ServerIdentity } from '../model/server';
import type { SourceRef } from '../model/source';
import { dialectOf, reaches, type Dialect } from '../promql/dialect';

interface Traits {
  name: string;
  /** The parameters that set one query's lookback. */
  lookback: readonly string[];
  /** Sent with every query, so that it is answered from raw data at the steps asked for. */
  exact?: Readonly<Record<string, string>>;
  remoteRead: boolean;
  /** It rounds values and drops NaN on writing, so a NaN among its samples is a staleness marker. */
  lossy?: true;
  /** How long after a write its samples may still be missing from answers, in milliseconds. */
  settles: number;
}

const PRODUCTS: Readonly<Record<Product, Traits>> = {
  prometheus: { name: 'Prometheus', lookback: ['lookback_delta'], remoteRead: true, settles: 0 },
  victoriametrics: {
    name: 'VictoriaMetrics',
    lookback: ['max_lookback'],
    exact: { nocache: '1', latency_offset: '1ms' },
    remoteRead: false,
    lossy: true,
    settles: 20_000,
  },
  thanos: {
    name: 'Thanos',
    lookback: ['lookback_delta'],
    exact: { max_source_resolution: '0s' },
    remoteRead: false,
    settles: 5000,
  },
  mimir: { name: 'Mimir', lookback: ['lookback_delta'], remoteRead: true, settles: 5000 },
  opengemini: {
    name: 'openGemini',
    lookback: ['lookback-delta'],
    remoteRead: true,
    settles: 10_000,
  },
  unknown: {
    name: 'Prometheus-compatible server',
    lookback: ['lookback_delta', 'lookback-delta', 'max_lookback'],
    exact: { nocache: '1' },
    remoteRead: true,
    settles: 10_000,
  },
};

export function traitsOf({ product = 'unknown' }: Partial<ServerIdentity>): Traits {
  return PRODUCTS[product];
}

/** Such as "Prometheus 2.42.0". */
export function describeProduct(identity: Partial<ServerIdentity>): string {
  return [traitsOf(identity).name, identity.version].filter(Boolean).join(' ');
}

/** The Prometheus that Thanos embeds, from each of these versions on. Newest first. */
const THANOS_ENGINES = [
  ['0.40', '3.5'],
  ['0.38', '3.1'],
  ['0.37', '2.55'],
  ['0.36', '2.52'],
  ['0.35', '2.51'],
  ['0.0', '2.48'],
];

/** The Prometheus version whose PromQL a server speaks. Undefined means the default. */
export function serverDialect({ product, version }: Partial<ServerIdentity>): string | undefined {
  if (product === 'opengemini') return '2.50';
  if (product === 'thanos' && version) {
    return THANOS_ENGINES.find(([since]) => reaches(version, since))?.[1];
  }
  return product === 'prometheus' && version && /^[23]\./.test(version) ? version : undefined;
}

/** The PromQL that a source speaks, by which its queries are checked, formatted and explained. */
export function dialectFor(ref: SourceRef): Dialect {
  return dialectOf(ref.kind === 'local' ? ref.dialect : serverDialect(ref.server));
}

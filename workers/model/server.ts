export type Product =
  'prometheus' | 'victoriametrics' | 'thanos' | 'mimir' | 'opengemini' | 'unknown';

/** What a server was found to be. */
export interface ServerIdentity {
  product: Product;
  /** Absent when the server does not tell, or tells a false one. */
  version?: string;
}

export type Credentials =
  { kind: 'basic'; user: string; password: string } | { kind: 'bearer'; token: string };

/** Requests for anything under `url` go to the same path under `via`. Both are absolute. */
export interface Forward {
  url: string;
  via: string;
}

export const DEFAULT_TENANT_HEADER = 'X-Scope-OrgID';

/** How to reach a Prometheus-compatible server. `auth` is secret: never write a whole Server out. */
export interface Server extends Partial<ServerIdentity> {
  /** With the path prefix, without `/api/v1`, credentials or a final slash. */
  url: string;
  auth?: Credentials;
  tenant?: { header: string; value: string };
  /** openGemini's database, retention policy and metric store. */
  db?: string;
  rp?: string;
  metricStore?: string;
  /** What `ferula --remote` forwards. */
  forwards?: readonly Forward[];
}

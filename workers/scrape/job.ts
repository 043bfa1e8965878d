import { FerulaError } from '../model/errors';
import type { Labels } from '../model/labels';
import { percentDecoded } from '../remote/address';
import type { Step } from './relabel';

export interface TargetGroup {
  targets: string[];
  labels: Labels;
}

/** A value as written, or the file that holds it, which is read for each request. */
export interface Secret {
  text?: string;
  file?: string;
}

/** How to be let in. Only the command uses it, and none of it is ever shown. */
export interface Access {
  basic?: { username: Secret; password: Secret };
  authorization?: { type: string; credentials: Secret };
  headers?: [name: string, value: Secret][];
  tls?: {
    ca: Secret;
    cert: Secret;
    key: Secret;
    serverName?: string;
    insecure?: boolean;
    minVersion?: string;
    maxVersion?: string;
  };
  followRedirects: boolean;
}

export const LIMITS = [
  'sample_limit',
  'target_limit',
  'label_limit',
  'label_name_length_limit',
  'label_value_length_limit',
] as const;

/** The formats that are read, best first, as `scrape_protocols` names them and as `Accept` does. */
export const PROTOCOLS = {
  'OpenMetricsText1.0.0': 'application/openmetrics-text;version=1.0.0;escaping=allow-utf-8',
  'OpenMetricsText0.0.1': 'application/openmetrics-text;version=0.0.1',
  'PrometheusText1.0.0': 'text/plain;version=1.0.0;escaping=allow-utf-8',
  'PrometheusText0.0.4': 'text/plain;version=0.0.4',
};
export type Protocol = keyof typeof PROTOCOLS;

/** One entry of `scrape_configs`. Times are in milliseconds, and a limit that is unset is off. */
export interface Job {
  name: string;
  interval: number;
  timeout: number;
  scheme: string;
  path: string;
  params: [name: string, values: string[]][];
  groups: TargetGroup[];
  /** Patterns of files that list further groups. */
  files: string[];
  relabel: Step[];
  metricRelabel: Step[];
  honorLabels: boolean;
  honorTimestamps: boolean;
  trackTimestampsStaleness: boolean;
  protocols: Protocol[];
  fallback?: Protocol;
  limits: Partial<Record<(typeof LIMITS)[number] | 'body_size_limit', number>>;
  access: Access;
}

export const DEFAULT_TIMEOUT = 10_000;

export function defaultJob(name: string, interval: number): Job {
  return {
    name,
    interval,
    timeout: Math.min(interval, DEFAULT_TIMEOUT),
    scheme: 'http',
    path: '/metrics',
    params: [],
    groups: [],
    files: [],
    relabel: [],
    metricRelabel: [],
    honorLabels: false,
    honorTimestamps: true,
    trackTimestampsStaleness: false,
    protocols: Object.keys(PROTOCOLS) as Protocol[],
    limits: {},
    access: { followRedirects: true },
  };
}

const SECRET_NAME = /token|secret|passw|key|auth|credential|signature/i;

/** A parameter's value as it may be shown. */
export const masked = (name: string, value: string) => (SECRET_NAME.test(name) ? 'xxxxx' : value);

/** A URL's path and parameters as they may be shown. */
export function shownPath({ pathname, searchParams }: URL): string {
  const params = new URLSearchParams(
    [...searchParams].map(([name, value]) => [name, masked(name, value)]),
  );
  return params.size > 0 ? `${pathname}?${params}` : pathname;
}

/**
 * The job of one address, such as `localhost:9100`. It is named `scrape`, and then its path unless
 * that is the usual one, so that two endpoints of one host stay apart.
 */
export function jobOfUrl(text: string, interval: number): Job {
  const whole = text.includes('://') ? text.trim() : `http://${text.trim()}`;
  if (!/^https?:\/\//i.test(whole) || !URL.canParse(whole)) {
    const message = 'That is no address to scrape. Give one such as http://localhost:9100/metrics.';
    throw new FerulaError('input', message);
  }
  const url = new URL(whole);
  if (url.pathname === '/' && !/\/(\?|$)/.test(whole)) url.pathname = '/metrics';
  const { searchParams } = url;
  const [username, password] = [url.username, url.password].map((part) => ({
    text: percentDecoded(part),
  }));
  return {
    ...defaultJob(`scrape${shownPath(url).replace(/^\/metrics$/, '')}`, interval),
    scheme: url.protocol.slice(0, -1),
    path: url.pathname,
    params: [...new Set(searchParams.keys())].map((name) => [name, searchParams.getAll(name)]),
    groups: [{ targets: [url.host], labels: {} }],
    // An exporter that is being written often names no type yet.
    fallback: 'PrometheusText0.0.4',
    access: {
      followRedirects: true,
      basic: url.username || url.password ? { username, password } : undefined,
    },
  };
}

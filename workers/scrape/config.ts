import type { Node } from 'yaml';
import { FieldReader } from '../ingest/yaml/field-reader';
import { YamlText } from '../ingest/yaml/yaml-text';
import { messageOf } from '../model/errors';
import { locate, type Remark } from '../model/remark';
import { MINUTE } from '../model/time';
import {
  DEFAULT_TIMEOUT,
  defaultJob,
  LIMITS,
  PROTOCOLS,
  type Access,
  type Job,
  type Protocol,
  type Secret,
  type TargetGroup,
} from './job';
import { compileRule, RELABEL_ACTIONS, type Step } from './relabel';

const INHERITED = [
  'scrape_interval',
  'scrape_timeout',
  'scrape_protocols',
  'body_size_limit',
  ...LIMITS,
];
const JOB_FIELDS = [
  ...INHERITED,
  ...'job_name scheme metrics_path params static_configs file_sd_configs relabel_configs metric_relabel_configs honor_labels honor_timestamps track_timestamps_staleness fallback_scrape_protocol basic_auth authorization bearer_token bearer_token_file http_headers tls_config follow_redirects'.split(
    ' ',
  ),
];
/** Without these a job's requests would not go, or not be let in, as its author meant. */
const INDISPENSABLE = ['oauth2', 'proxy_url', 'proxy_from_environment'];

/** Makes a path that the file gives absolute. */
type Resolve = (path: string) => string;

/** A mapping's fields. Those that are not `supported` are named in warnings. */
function open(yaml: YamlText, node: Node | undefined, what: string, supported?: readonly string[]) {
  const reader = FieldReader.of(yaml, node, what);
  for (const [name, { key }] of reader.fields) {
    if (!supported || supported.includes(name)) continue;
    const effect = INDISPENSABLE.includes(name) ? 'this job is not scraped' : 'it has no effect';
    yaml.remark('warning', key, `"${name}" is not supported, so ${effect}.`);
  }
  return reader;
}

const section = ({ yaml, fields }: FieldReader, name: string, supported?: readonly string[]) =>
  open(yaml, fields.get(name)?.value, `"${name}"`, supported);
const text = (reader: FieldReader, name: string) => reader.yaml.text(reader.scalar(name));
const texts = (reader: FieldReader, name: string) =>
  reader.scalars(name).map((item) => reader.yaml.text(item) ?? '');
const withFiles = (...names: string[]) => names.flatMap((name) => [name, `${name}_file`]);

function oneOf<T extends string>(reader: FieldReader, name: string, choices: readonly T[]) {
  const scalar = reader.scalar(name);
  const chosen = choices.find(
    (choice) => choice.toLowerCase() === reader.yaml.text(scalar)?.toLowerCase(),
  );
  if (scalar && !chosen) reader.fail(scalar, `"${name}" must be one of ${choices.join(', ')}.`);
  return chosen;
}

/**
 * Reads the scrape jobs of a `prometheus.yml`. `interval` takes the place of its global one. With
 * an error among the remarks, the jobs are not to be used.
 */
export function readConfig(source: string, interval: number | undefined, resolve: Resolve) {
  const remarks: Remark[] = [];
  const yaml = new YamlText(source, remarks);
  const top = open(yaml, yaml.roots.at(0), 'The file', ['global', 'scrape_configs']);
  const global = section(top, 'global', INHERITED);
  const names = new Set<string>();
  const jobs = top.list('scrape_configs').flatMap((node) => {
    const own = open(yaml, node, 'A job', JOB_FIELDS);
    const name = text(own, 'job_name') ?? '';
    if (name === '') own.fail(node, 'This job has no "job_name".');
    else if (names.has(name)) own.fail(node, `Two jobs are named "${name}". Rename one.`);
    names.add(name);
    const job = readJob(own, global, name, interval, resolve);
    return INDISPENSABLE.some((field) => own.fields.has(field)) ? [] : job;
  });
  return { jobs, remarks: locate(source, remarks) };
}

function readJob(
  own: FieldReader,
  global: FieldReader,
  name: string,
  usual: number | undefined,
  resolve: Resolve,
): Job {
  const { yaml } = own;
  const from = (field: string) => (own.fields.has(field) ? own : global);
  const interval =
    own.duration('scrape_interval') || usual || global.duration('scrape_interval') || MINUTE;
  const timeout = own.duration('scrape_timeout');
  const place = own.scalar('scrape_timeout');
  if (place && timeout > interval) own.fail(place, '"scrape_timeout" is longer than the interval.');
  const defaults = defaultJob(name, interval);
  const params = section(own, 'params');
  return {
    ...defaults,
    timeout: timeout || Math.min(interval, global.duration('scrape_timeout') || DEFAULT_TIMEOUT),
    scheme: oneOf(own, 'scheme', ['http', 'https']) ?? defaults.scheme,
    path: text(own, 'metrics_path') ?? defaults.path,
    params: [...params.fields.keys()].map((param) => [param, texts(params, param)]),
    groups: own.list('static_configs').map((node) => readGroup(yaml, node)),
    files: own
      .list('file_sd_configs')
      .flatMap((node) =>
        texts(open(yaml, node, 'An entry', ['files', 'refresh_interval']), 'files'),
      )
      .map((path) => resolve(path)),
    relabel: own.list('relabel_configs').flatMap((node) => readRule(yaml, node) ?? []),
    metricRelabel: own.list('metric_relabel_configs').flatMap((node) => readRule(yaml, node) ?? []),
    honorLabels: own.flag('honor_labels') ?? false,
    honorTimestamps: own.flag('honor_timestamps') ?? true,
    trackTimestampsStaleness: own.flag('track_timestamps_staleness') ?? false,
    protocols: readProtocols(from('scrape_protocols')) ?? defaults.protocols,
    fallback: oneOf(own, 'fallback_scrape_protocol', defaults.protocols),
    limits: {
      ...Object.fromEntries(
        LIMITS.map((limit) => [limit, own.count(limit) || global.count(limit)]),
      ),
      body_size_limit: readBytes(from('body_size_limit'), 'body_size_limit'),
    },
    access: readAccess(own, resolve),
  };
}

function readProtocols(reader: FieldReader): Protocol[] | undefined {
  const protocols = reader.scalars('scrape_protocols').flatMap((scalar) => {
    const name = reader.yaml.text(scalar) ?? '';
    if (Object.hasOwn(PROTOCOLS, name)) return name as Protocol;
    reader.yaml.remark('warning', scalar, `${name} is not supported, so text is asked for.`);
    return [];
  });
  return protocols.length > 0 ? protocols : undefined;
}

/** Prometheus counts in powers of two, with or without the `i`. */
function readBytes(reader: FieldReader, name: string): number | undefined {
  const scalar = reader.scalar(name);
  const size = reader.yaml.text(scalar);
  if (!scalar || size === '0') return undefined;
  const [, count, prefix] = /^(\d+(?:\.\d+)?)([KMGT]?)i?B$/.exec(size ?? '') ?? [];
  if (!count) return reader.fail(scalar, `"${name}" must be a size, such as 10MB.`);
  return Number(count) * 1024 ** ['', 'K', 'M', 'G', 'T'].indexOf(prefix);
}

function readAccess(job: FieldReader, resolve: Resolve): Access {
  function secret(reader: FieldReader, name: string): Secret {
    const file = text(reader, `${name}_file`);
    return file ? { file: resolve(file) } : { text: text(reader, name) };
  }
  const ways = ['basic_auth', 'authorization', 'bearer_token', 'bearer_token_file'];
  const [way, second] = [...job.fields].filter(([name]) => ways.includes(name));
  if (second) job.fail(second[1].key, `Give "${way[0]}" or "${second[0]}", not both.`);
  const basic = section(job, 'basic_auth', withFiles('username', 'password'));
  const token = section(job, 'authorization', ['type', ...withFiles('credentials')]);
  const tls = section(job, 'tls_config', [
    ...withFiles('ca', 'cert', 'key'),
    'server_name',
    'insecure_skip_verify',
    'min_version',
    'max_version',
  ]);
  const version = (name: string) =>
    oneOf(tls, name, ['TLS10', 'TLS11', 'TLS12', 'TLS13'])
      ?.replace(/1(\d)/, 'v1.$1')
      .replace('.0', '');
  const headers = section(job, 'http_headers');
  const isBasic = way?.[0] === 'basic_auth';
  const credentials =
    way?.[0] === 'authorization' ? secret(token, 'credentials') : secret(job, 'bearer_token');
  return {
    basic: isBasic
      ? { username: secret(basic, 'username'), password: secret(basic, 'password') }
      : undefined,
    authorization:
      way && !isBasic ? { type: text(token, 'type') ?? 'Bearer', credentials } : undefined,
    headers: [...headers.fields.keys()].flatMap((name) => {
      const header = section(headers, name, ['values', 'secrets', 'files']);
      const values = [...texts(header, 'values'), ...texts(header, 'secrets')].map((text) => ({
        text,
      }));
      const files = texts(header, 'files').map((file) => ({ file: resolve(file) }));
      return [...values, ...files].map((value): [string, Secret] => [name, value]);
    }),
    tls: {
      ca: secret(tls, 'ca'),
      cert: secret(tls, 'cert'),
      key: secret(tls, 'key'),
      serverName: text(tls, 'server_name'),
      insecure: tls.flag('insecure_skip_verify'),
      minVersion: version('min_version'),
      maxVersion: version('max_version'),
    },
    followRedirects: job.flag('follow_redirects') ?? true,
  };
}

function readRule(yaml: YamlText, node: Node): Step | undefined {
  const reader = open(yaml, node, 'A relabelling rule');
  reader.expectOnly(
    ['action', 'source_labels', 'separator', 'regex', 'target_label', 'replacement', 'modulus'],
    'refused',
  );
  // A field that is there with no value is the empty text.
  const given = (name: string, fallback: string) =>
    text(reader, name) ?? (reader.fields.has(name) ? '' : fallback);
  const rule = {
    action: oneOf(reader, 'action', RELABEL_ACTIONS) ?? 'replace',
    sourceLabels: texts(reader, 'source_labels'),
    separator: given('separator', ';'),
    regex: text(reader, 'regex') ?? '(.*)',
    targetLabel: given('target_label', ''),
    replacement: given('replacement', '$1'),
    modulus: reader.count('modulus'),
  };
  if (!rule.targetLabel && !/^(keep|drop|label.*)$/.test(rule.action)) {
    return reader.fail(node, `The action ${rule.action} needs a "target_label".`);
  }
  if (rule.action === 'hashmod' && !rule.modulus)
    return reader.fail(node, 'The action hashmod needs a "modulus".');
  try {
    return compileRule(rule);
  } catch (error) {
    return reader.fail(reader.scalar('regex') ?? node, messageOf(error));
  }
}

function readGroup(yaml: YamlText, node: Node): TargetGroup {
  const reader = open(yaml, node, 'A group of targets');
  reader.expectOnly(['targets', 'labels'], 'refused');
  const labels = Object.fromEntries(reader.pairs('labels').map(({ name, text }) => [name, text]));
  return { targets: texts(reader, 'targets'), labels };
}

/** Reads a file that `file_sd_configs` names, in JSON or YAML. */
export function readGroups(source: string) {
  const remarks: Remark[] = [];
  const yaml = new YamlText(source, remarks);
  const root = yaml.roots.at(0);
  const items = yaml.items(root);
  if (root && !items) yaml.remark('error', root, 'The file must hold a list of groups of targets.');
  const groups = (items ?? []).map((node) => readGroup(yaml, node));
  return { groups, remarks: locate(source, remarks) };
}

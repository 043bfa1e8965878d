import type { Node } from 'yaml';
import { FieldReader } from '../../ingest/yaml/field-reader';
import type { YamlText } from '../../ingest/yaml/yaml-text';
import { closestName } from '../../model/closest-name';
import { formatCount } from '../../model/counts';
import { isKind, type TextSpan } from '../../model/errors';
import { isPlainLabelName, type Labels } from '../../model/labels';
import { HOUR, MINUTE } from '../../model/time';
import { createMatcher, formatMatchers, matchAll, parseMatchers, type Matcher } from './matchers';
import { checkAddresses, GLOBAL_FIELDS, readIntegrations, type Integration } from './receivers';
import { readSpec, type TimeInterval } from './time-intervals';

/** What a route hands down to its children. Durations are in milliseconds. */
interface Inherited {
  receiver: string;
  groupBy: string[] | 'all';
  groupWait: number;
  groupInterval: number;
  repeatInterval: number;
}

export interface Route extends Inherited {
  /** Its place in `Config.routes`. */
  index: number;
  parent?: Route;
  children: Route[];
  matchers: Matcher[];
  /** The matchers from the root down to it. Routes with one key and receiver share their log. */
  key: string;
  continues: boolean;
  mute: TimeInterval[];
  active: TimeInterval[];
  span: TextSpan;
}

export interface InhibitRule {
  source: Matcher[];
  target: Matcher[];
  equal: string[];
}

export interface Config {
  /** Depth first, so the root is the first. */
  routes: Route[];
  receivers: Map<string, Integration[]>;
  inhibitRules: InhibitRule[];
}

const MOST_ROUTES = 10_000;
const INTERVAL_LISTS = ['time_intervals', 'mute_time_intervals'];
const TOP_FIELDS = [
  ...['global', 'route', 'receivers', 'inhibit_rules', ...INTERVAL_LISTS],
  ...['templates', 'tracing', 'event_recorder'],
];
const MATCHING = ['matchers', 'match', 'match_re'];
const TIMED = ['mute_time_intervals', 'active_time_intervals'];
export const ROUTE_FIELDS = [
  ...['receiver', 'group_by', 'group_wait', 'group_interval', 'repeat_interval'],
  ...[...MATCHING, 'continue', ...TIMED, 'routes'],
];
export const INHIBIT_FIELDS = [
  ...['source_', 'target_'].flatMap((side) => MATCHING.map((name) => side + name)),
  ...['equal', 'name'],
];
const DEFAULTS: Inherited = {
  receiver: '',
  groupBy: [],
  groupWait: 30_000,
  groupInterval: 5 * MINUTE,
  repeatInterval: 4 * HOUR,
};

/** The routes at which an alert with these labels ends. */
export function destinationsOf(route: Route, labels: Labels): Route[] {
  if (!matchAll(route.matchers, labels)) return [];
  const found: Route[] = [];
  for (const child of route.children) {
    const reached = destinationsOf(child, labels);
    found.push(...reached);
    if (reached.length > 0 && !child.continues) break;
  }
  return found.length > 0 ? found : [route];
}

/** Undefined if Alertmanager would refuse it; the remarks of `yaml` then say why. */
export function readConfig(yaml: YamlText): Config | undefined {
  const top = FieldReader.of(yaml, yaml.roots[0], 'The configuration');
  top.expectOnly(TOP_FIELDS, 'refused');
  top.scalars('templates');
  const global = FieldReader.of(yaml, top.fields.get('global')?.value, '"global"');
  global.expectOnly(GLOBAL_FIELDS, 'refused');
  global.duration('resolve_timeout');
  checkAddresses(global);

  const receivers = readNamed(top, ['receivers'], 'receiver', (reader) =>
    readIntegrations(reader, global.fields),
  );
  const intervals = readNamed(top, INTERVAL_LISTS, 'time interval', (reader, name) => {
    reader.expectOnly(['name', 'time_intervals'], 'refused');
    const specs = reader.list('time_intervals');
    return {
      name,
      specs: specs.map((node) => readSpec(FieldReader.of(yaml, node, 'An interval'))),
    };
  });
  const inhibitRules = top.list('inhibit_rules').map((node) => {
    const reader = FieldReader.of(yaml, node, 'An inhibit rule');
    reader.expectOnly(INHIBIT_FIELDS, 'refused');
    const equal = reader.scalars('equal').map(({ value }) => String(value));
    const [source, target] = ['source_', 'target_'].map((side) => readMatchers(reader, side));
    return { source, target, equal };
  });

  const routes: Route[] = [];
  function readRoute(node: Node, parent?: Route): void {
    if (routes.length === MOST_ROUTES) {
      return top.fail(node, `There are over ${formatCount(MOST_ROUTES)} routes. Try fewer.`);
    }
    const reader = FieldReader.of(yaml, node, 'A route');
    reader.expectOnly(ROUTE_FIELDS, 'refused');
    if (!parent) checkRoot(reader, node);
    const receiver = reader.scalar('receiver');
    if (receiver?.value) lookUp(reader, receiver, receivers, 'receiver');
    const [mute, active] = TIMED.map((field) =>
      reader
        .scalars(field)
        .flatMap((name) => lookUp(reader, name, intervals, 'time interval') ?? []),
    );
    const matchers = readMatchers(reader);
    const { from } = yaml.spanOf(node);
    const route: Route = {
      ...readInherited(reader, parent ?? DEFAULTS),
      ...{ index: routes.length, parent, children: [], matchers, mute, active },
      key: (parent ? `${parent.key}/` : '') + formatMatchers(matchers),
      continues: reader.flag('continue') ?? false,
      span: { from, to: from + 1 },
    };
    routes.push(route);
    parent?.children.push(route);
    for (const child of reader.list('routes')) readRoute(child, route);
  }
  const root = top.fields.get('route')?.value;
  if (root) readRoute(root);
  else top.fail({ from: 0, to: 0 }, 'The configuration needs a "route", with a "receiver".');

  const isRefused = yaml.remarks.some(({ severity }) => severity === 'error');
  return isRefused ? undefined : { routes, receivers, inhibitRules };
}

function readNamed<T>(
  top: FieldReader,
  lists: string[],
  what: string,
  read: (reader: FieldReader, name: string) => T,
): Map<string, T> {
  const named = new Map<string, T>();
  for (const node of lists.flatMap((list) => top.list(list))) {
    const reader = FieldReader.of(top.yaml, node, `A ${what}`);
    const scalar = reader.scalar('name');
    const name = top.yaml.text(scalar) ?? '';
    if (name === '') reader.fail(node, `A ${what} needs a "name".`);
    else if (named.has(name)) reader.fail(scalar ?? node, `There is already a ${what} "${name}".`);
    named.set(name, read(reader, name));
  }
  return named;
}

function lookUp<T>(reader: FieldReader, node: Node, known: Map<string, T>, what: string) {
  const name = reader.yaml.text(node) ?? '';
  if (known.has(name)) return known.get(name);
  // A search for each of very many mistakes would take quadratic time.
  const meant = reader.yaml.remarks.length < 100 && closestName(name, known.keys());
  const advice = meant ? `Did you mean "${meant}"?` : 'Define it, or name another.';
  return reader.fail(node, `There is no ${what} "${name}". ${advice}`);
}

function checkRoot(reader: FieldReader, node: Node): void {
  if (!reader.scalar('receiver')?.value) reader.fail(node, 'The root route needs a "receiver".');
  for (const [name, { key, value }] of reader.fields) {
    const size = reader.yaml.items(value)?.length ?? reader.yaml.fields(value)?.size;
    const isSet =
      name === 'continue' ? reader.flag(name) : [...MATCHING, ...TIMED].includes(name) && size;
    if (isSet) reader.fail(key, `The root route cannot have "${name}". Put it on a child route.`);
  }
}

function readInherited(reader: FieldReader, parent: Inherited): Inherited {
  function duration(name: string, inherited: number): number {
    const scalar = reader.scalar(name);
    if (!scalar) return inherited;
    const isZero = /^(?:0+[a-z]*)+$/.test(String(scalar.value).slice(0, 20));
    if (isZero && name !== 'group_wait') reader.fail(scalar, `"${name}" cannot be zero.`);
    return reader.duration(name);
  }
  return {
    receiver: reader.yaml.text(reader.scalar('receiver')) || parent.receiver,
    groupBy: reader.fields.get('group_by')?.value ? readGroupBy(reader) : parent.groupBy,
    groupWait: duration('group_wait', parent.groupWait),
    groupInterval: duration('group_interval', parent.groupInterval),
    repeatInterval: duration('repeat_interval', parent.repeatInterval),
  };
}

function readGroupBy(reader: FieldReader): Inherited['groupBy'] {
  const names = new Set<string>();
  for (const scalar of reader.scalars('group_by')) {
    const name = String(scalar.value);
    if (name === '') reader.fail(scalar, 'A name in "group_by" is empty.');
    if (names.has(name) && name !== '...') reader.fail(scalar, `"${name}" is twice in "group_by".`);
    names.add(name);
    if (names.has('...') && names.size > 1) {
      reader.fail(scalar, '"..." groups by all labels, so it must be alone in "group_by".');
    }
  }
  return names.has('...') ? 'all' : [...names];
}

/** Those of `matchers`, `match` and `match_re`, each with the prefix before its name. */
function readMatchers(reader: FieldReader, prefix = ''): Matcher[] {
  function attempt(node: Node, create: () => Matcher | Matcher[]) {
    try {
      return create();
    } catch (error) {
      if (!isKind(error, 'input')) throw error;
      return reader.fail(node, `This is not a matcher: ${error.message}.`) ?? [];
    }
  }
  const mapped = (field: string, op: string) =>
    reader.pairs(prefix + field).flatMap(({ name, key, text, scalar }) => {
      if (!isPlainLabelName(name)) reader.fail(key, `"${name}" needs "${prefix}matchers".`);
      if (!scalar && op === '=~') reader.fail(key, `"${name}" needs a regular expression.`);
      return attempt(scalar ?? key, () => createMatcher(name, op, text));
    });
  const listed = reader
    .scalars(`${prefix}matchers`)
    .flatMap((scalar) => attempt(scalar, () => parseMatchers(String(scalar.value))));
  return [...mapped('match', '='), ...mapped('match_re', '=~'), ...listed];
}

import { LARGEST_DASHBOARD_FILE } from '../../ingest/open/documents';
import { FerulaError, messageOf } from '../../model/errors';
import type { Remark } from '../../model/remark';
import { Json } from '../json';

/** One dashboard's JSON, out of its wrappers. This is what the store keeps. */
export interface SavedDashboard {
  /** The same for every version of one dashboard. */
  id: string;
  title: string;
  json: unknown;
}

const DEEPEST = 100;
const MOST_DASHBOARDS = 200;

/** The dashboards in a JSON or YAML file. Throws when there is none. */
export async function findDashboards(name: string, text: string): Promise<SavedDashboard[]> {
  const refuse = (cause: string) => new FerulaError('input', `${name}: ${cause}`);
  if (text.length > LARGEST_DASHBOARD_FILE) {
    throw refuse(`A dashboard file can have up to ${LARGEST_DASHBOARD_FILE / 1e6} MB.`);
  }
  let found: SavedDashboard[];
  try {
    const isJson = /^\s*[[{]/.test(text);
    if (!isJson && !/^(apiVersion|kind|data):/m.test(text))
      throw new Error('It is not a Grafana dashboard, which is JSON or a Kubernetes object.');
    const roots = isJson ? [parseJson(text)] : await parseYaml(text);
    found = roots.flatMap((root) => search(root, name));
  } catch (error) {
    throw refuse(messageOf(error));
  }
  if (found.length === 0) throw refuse('It holds no Grafana dashboard: nothing in it has panels.');
  if (found.length > MOST_DASHBOARDS) throw refuse(`It has over ${MOST_DASHBOARDS} dashboards.`);
  return found;
}

function search(json: Json, name: string, uid = ''): SavedDashboard[] {
  if (
    json.isList('panels') ||
    json.isList('rows') ||
    (json.has('elements') && json.has('layout'))
  ) {
    const title = json.text('title').trim() || name;
    const id = json.text('uid') || uid || title.toLowerCase().replace(/\s+/g, '-');
    return [{ id: id.slice(0, 200), title: title.slice(0, 200), json: withInputs(json) }];
  }
  const inner = [json.at('dashboard'), ...json.list(), ...json.list('items')];
  // A ConfigMap's files, and the operator's resource.
  const files = [...json.entries('data'), [name, json.at('spec.json')] as const].filter(
    ([, file]) => /^\s*\{/.test(file.text()) && /"(panels|rows|elements)"/.test(file.text()),
  );
  return [
    ...inner.flatMap((item) => (item.has() ? search(item, name) : [])),
    ...(json.has('spec') ? search(json.at('spec'), name, json.text('metadata.name')) : []),
    ...files.flatMap(([key, file]) => search(parseJson(file.text(), key), key)),
  ];
}

/** Fills in the constants that an export for sharing asks for, with the values that it suggests. */
function withInputs(json: Json): unknown {
  const constants = new Map(
    json
      .list('__inputs')
      .filter((input) => input.text('type') === 'constant')
      .map((input) => [input.text('name'), JSON.stringify(input.text('value')).slice(1, -1)]),
  );
  if (constants.size === 0) return json.raw;
  let added = 0;
  const filled = JSON.stringify(json.raw).replace(/\$\{([\w-]+)\}/g, (whole, name: string) => {
    const value = constants.get(name) ?? whole;
    if ((added += value.length) > LARGEST_DASHBOARD_FILE)
      throw new Error('Its inputs are too long.');
    return value;
  });
  return JSON.parse(filled);
}

function parseJson(text: string, key?: string): Json {
  let raw: unknown;
  try {
    raw = JSON.parse(text);
  } catch (error) {
    throw new Error(`${key ?? 'It'} is not valid JSON: ${messageOf(error)}`);
  }
  return shallow(raw);
}

async function parseYaml(text: string): Promise<Json[]> {
  const { YamlText } = await import('../../ingest/yaml/yaml-text');
  const remarks: Remark[] = [];
  const yaml = new YamlText(text, remarks);
  const roots = JSON.stringify(yaml.roots.map((root) => yaml.plain(root)));
  const error = remarks.find(({ severity }) => severity === 'error');
  if (error) throw new Error(`It is not valid YAML: ${error.message}`);
  // Every scalar comes as text. Only a mapping means the word.
  return shallow(
    JSON.parse(roots, (key, value) => (value === 'null' && key !== 'match' ? null : value)),
  ).list();
}

/** All that walks the JSON later relies on this bound. */
function shallow(raw: unknown): Json {
  const isNested = (value: unknown) => typeof value === 'object' && value !== null;
  let level = [raw].filter(isNested);
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > DEEPEST) throw new Error(`It nests more than ${DEEPEST} levels deep.`);
    level = [...new Set(level.flatMap((value) => Object.values(value).filter(isNested)))];
  }
  return new Json(raw);
}

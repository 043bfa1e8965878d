import { stringify, type Node } from 'yaml';
import { mayHoldAlertmanager } from '../../ingest/open/documents';
import { filesOf, objectsOf } from '../../ingest/yaml/kubernetes';
import { YamlText } from '../../ingest/yaml/yaml-text';
import { FerulaError } from '../../model/errors';
import { locate, type LocatedRemark, type Remark } from '../../model/remark';
import { findGroups } from '../file/find-groups';
import { checkLength } from '../file/rule-text';
import { readConfig, type Config } from './config';
import { hideSecrets } from './secrets';

interface NamedText {
  name: string;
  text: string;
}

/** An Alertmanager configuration out of its wrapping, without its secrets. */
export interface OpenedConfig extends NamedText {
  /** How many lines of the named file come before `text`. */
  linesBefore: number;
}

export interface CheckedConfig {
  remarks: LocatedRemark[];
  /** The text without its secrets. Absent if it is not YAML, as they then cannot be found. */
  safeText?: string;
  /** Absent if there is an error. */
  config?: Config;
}

/** Reads a plain configuration. The remarks' spans are in `safeText`, if there is one. */
export function checkConfig(text: string): CheckedConfig {
  checkLength(text.length, 'The Alertmanager configuration');
  const faults: Remark[] = [];
  const written = new YamlText(text, faults);
  // Only a walk finds an alias that leads nowhere.
  for (const root of written.roots) written.plain(root);
  if (faults.length > 0) return { remarks: locate(text, faults) };
  const safeText = hideSecrets(written);
  const remarks: Remark[] = [];
  const config = readConfig(new YamlText(safeText, remarks));
  return { remarks: locate(safeText, remarks), safeText, config };
}

/** Finds the configuration in a file. Throws if the YAML is broken, naming the line. */
export function openConfig({ name, text }: NamedText): OpenedConfig | undefined {
  checkLength(text.length, name);
  const faults: Remark[] = [];
  const yaml = new YamlText(text, faults);
  const found = objectsOf(yaml).flatMap((object) => unwrap(yaml, object, name));
  const refuse = (where: string, [{ line, message }]: LocatedRemark[], linesBefore = 0) =>
    new FerulaError('input', `${where}:${line + linesBefore}: ${message}`);
  if (faults.length > 0) throw refuse(name, locate(text, faults));
  if (found.length === 0) return undefined;
  if (found.length > 1) {
    throw new FerulaError('input', `${name} holds several Alertmanager configurations. Give one.`);
  }
  const [first] = found;
  const { remarks, safeText } = checkConfig(first.text);
  if (safeText === undefined) throw refuse(first.name, remarks, first.linesBefore);
  return { ...first, text: safeText };
}

function unwrap(yaml: YamlText, object: Node | undefined, name: string): OpenedConfig[] {
  const fields = yaml.fields(object);
  if (!object || !fields) return [];
  const { source } = yaml;
  const linesTo = (offset: number) => source.slice(0, offset).split('\n').length - 1;
  if (fields.has('route') || fields.has('receivers')) {
    if (object === yaml.roots[0] && yaml.roots.length === 1) {
      return [{ name, text: source, linesBefore: 0 }];
    }
    const { from, to } = yaml.spanOf(object);
    const indent = from - source.lastIndexOf('\n', from - 1) - 1;
    const text = source.slice(from, to).replace(new RegExp(`^ {0,${indent}}`, 'gm'), '');
    return [{ name, text: `${text}\n`, linesBefore: linesTo(from) }];
  }
  const files = filesOf(yaml, object).flatMap(({ name: key, text, isEncoded, scalar }) => {
    if (/^alertmanager\.ya?ml\.gz$/.test(key)) {
      throw new FerulaError('input', `${key} in ${name} is gzipped. Decode and gunzip it first.`);
    }
    if (!/^alertmanager\.ya?ml$/.test(key) && !mayHoldAlertmanager(text)) return [];
    if (text.trim() === '') {
      throw new FerulaError(
        'input',
        `${key} in ${name} is empty${isEncoded ? ', or not base64' : ''}.`,
      );
    }
    if (isEncoded || scalar.type !== 'BLOCK_LITERAL') {
      return { name: `${name} (${key})`, text, linesBefore: 0 };
    }
    return { name, text, linesBefore: linesTo(yaml.spanOf(scalar).from) + 1 };
  });
  // The values of a Helm chart.
  const inner = ['alertmanager', 'config'].map((field) => fields.get(field)?.value);
  return [...files, ...inner.flatMap((node) => unwrap(yaml, node, name))];
}

export interface SortedFiles {
  /** Safe to store. */
  rules: NamedText[];
  alertmanager?: OpenedConfig;
  /** Why some files were left out. */
  refusals: string[];
}

const OPERATOR_CONFIG = /^(?:- | {2})?kind: ["']?AlertmanagerConfig\b/m;
const KUBERNETES_SECRET = /\bkind"?: *["']?Secret\b/;

/** Parts rule files from the configuration. Of a bundle that may hold secrets, only these two are kept. */
export function sortFiles(files: readonly NamedText[]): SortedFiles {
  const sorted: SortedFiles = { rules: [], refusals: [] };
  for (const file of files) {
    const { name, text } = file;
    try {
      checkLength(text.length, name);
      if (!mayHoldAlertmanager(text) && !KUBERNETES_SECRET.test(text)) {
        sorted.rules.push({ name, text });
        continue;
      }
      const opened = openConfig(file);
      const groups = findGroups(text, []).map(({ yaml, node }) => yaml.plain(node));
      if (groups.length > 0) {
        sorted.rules.push({ name, text: stringify({ groups }, { lineWidth: 0 }) });
      }
      if (OPERATOR_CONFIG.test(text)) {
        sorted.refusals.push(
          `The AlertmanagerConfig objects in ${name} are left out. Give the configuration that the operator generates from them.`,
        );
      } else if (!opened && groups.length === 0) sorted.refusals.push(noConfigIn(name));
      if (opened && sorted.alertmanager) {
        sorted.refusals.push(
          `${name} is left out: ${sorted.alertmanager.name} configures Alertmanager.`,
        );
      }
      sorted.alertmanager ??= opened;
    } catch (error) {
      if (!(error instanceof FerulaError)) throw error;
      sorted.refusals.push(error.message);
    }
  }
  return sorted;
}

export const noConfigIn = (name: string): string =>
  `${name} holds no Alertmanager configuration. Give alertmanager.yml, or its Secret or ConfigMap.`;

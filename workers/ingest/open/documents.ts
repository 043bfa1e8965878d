import type { DocumentKind, OpenedDocument } from '../../model/opened-files';

/** Enough to get past a licence and an object's metadata. */
export const RECOGNIZED_WITHIN = 65_536;

/** Several times the largest that Kubernetes lets an object be. */
export const LARGEST_RULE_FILE = 4_000_000;

export const LARGEST_DASHBOARD_FILE = 10_000_000;

export const LARGEST_MANIFESTS = 25 * LARGEST_RULE_FILE;

const MANIFEST_MARK = /^(?:apiVersion|kind): ["']?[\w./]+["']?\r?$|^ {0,4}\{?"apiVersion": ?"/m;

const RULE_MARKS = [
  /^(?:["']?groups["']?[ \t]*:[ \t]*(?:[[#&].*)?|[ \t-]*kind: ["']?PrometheusRule["']?)\r?$/m,
  /^[^\S\n]*(?:-[^\S\n]+)?(?:alert|record):.*\r?\n(?:.*\r?\n){0,12}?[^\S\n]+expr:/m,
  /^[^\S\n]*-[^\S\n]+expr:(?:.*\r?\n){1,40}?[^\S\n]+(?:alert|record):/m,
  // A ConfigMap's file in quotes, and then JSON.
  /^[ \t]+[\w.-]+: ["'](?:.*\\n)?(?:\\")?groups(?:\\")?:/m,
  /^\s*\{(?=[^]*"groups"\s*:)(?=[^]*"expr"\s*:)/,
];

/** Its keys, also as they stand in a string. Library panels and a v2's elements may precede `panels`. */
const DASHBOARD_KEY = String.raw`"(?:panels|__inputs|__requires|vizConfig)\\?"\s*:\s*[[{]|dashboard\.grafana\.app/`;
const DASHBOARD_JSON = new RegExp(String.raw`^\s*[[{](?=[^]*?(?:${DASHBOARD_KEY}))`);
const DASHBOARD_YAML = new RegExp(
  String.raw`^(?=[^]*?(?:^|\n)(?:apiVersion|kind|data):)(?=[^]*?(?:${DASHBOARD_KEY}))`,
);

const ALERTMANAGER_MARKS = [
  /^[ \t]*"?receivers"?:[ \t]*(?:#.*)?\r?\n(?:[ \t]*(?:#.*)?\r?\n){0,50}[ \t]*-[ \t]+["'{ ]*\w+["']?:/m,
  /^"?route"?:[ \t]*(?:[{#&].*)?\r?$/m,
  /^[ \t-]*(?:(?:webhook|slack|email|pagerduty|opsgenie)_configs|slack_api_url|smtp_auth_\w+):/m,
  /^\s*\{(?=[^]*"route"\s*:\s*\{)(?=[^]*"receivers"\s*:\s*\[)/,
  // In a Secret or ConfigMap: by its key, in quotes, or by "receivers" in base64.
  /(?:^[ \t]+|[{,] ?)"?alertmanager\.ya?ml(?:\.gz)?"?:[ "]/m,
  /\\n(?:\\")?receivers(?:\\")?:/,
  /^[ \t]+"?[\w.-]+"?: "?[\w+/]*(?:cmVjZWl2ZXJz|JlY2VpdmVy|yZWNlaXZlcn)/m,
];

/** Looks at the whole text. Such a one may hold passwords, so it must not be stored as it is. */
export function mayHoldAlertmanager(text: string): boolean {
  return ALERTMANAGER_MARKS.some((mark) => mark.test(text));
}

interface Recognition {
  kind: DocumentKind;
  /** The start of such a text matches one of these. */
  marks: readonly RegExp[];
  /** In bytes. */
  largest: number;
}

/** The files that are read whole and are not data. The first that fits wins. */
const DOCUMENTS: readonly Recognition[] = [
  // First, and at sizes that its reader refuses, or its passwords would be quoted or kept as another kind.
  { kind: 'alertmanager', marks: ALERTMANAGER_MARKS, largest: LARGEST_MANIFESTS },
  // These too are told at sizes that their readers refuse, as those say why.
  { kind: 'dashboard', marks: [DASHBOARD_JSON], largest: 10 * LARGEST_DASHBOARD_FILE },
  { kind: 'rules', marks: RULE_MARKS, largest: LARGEST_MANIFESTS },
  { kind: 'dashboard', marks: [DASHBOARD_YAML], largest: 10 * LARGEST_DASHBOARD_FILE },
];

/** Kubernetes objects in YAML or JSON. A bundle of them may hold documents anywhere, and of any kinds. */
export function isManifests(text: string): boolean {
  return MANIFEST_MARK.test(text.slice(0, RECOGNIZED_WITHIN));
}

/** Tells a document from data without parsing it: by the start of its text, or all of a bundle's. */
export function recognizeDocument(text: string): Recognition | undefined {
  return recognizeAll(text).at(0);
}

function recognizeAll(text: string): Recognition[] {
  const searched = isManifests(text) ? text : text.slice(0, RECOGNIZED_WITHIN);
  return DOCUMENTS.filter(({ marks }) => marks.some((mark) => mark.test(searched)));
}

/** A bundle is one for each screen that it has something for. Each keeps only its own part. */
export function documentsIn(name: string, text: string): OpenedDocument[] {
  const found = recognizeAll(text).map(({ kind }) => kind);
  const kinds = new Set(isManifests(text) ? found : found.slice(0, 1));
  // Rules are taken along with the configuration.
  if (kinds.has('alertmanager')) kinds.delete('rules');
  return [...kinds].map((kind) => ({ kind, name, text }));
}

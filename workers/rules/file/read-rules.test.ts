import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { recognizeDocument } from '../../ingest/open/documents';
import { locate } from '../../model/remark';
import { DEFAULT_DIALECT } from '../../promql/dialect';
import { addRule, changeRule } from './edit';
import { joinRuleTexts, placeOfLine } from './join';
import { readRules } from './read-rules';
import { readRuleText } from './rule-text';

const looksLikeRules = (text: string) => recognizeDocument(text)?.kind === 'rules';

const language = { dialect: DEFAULT_DIALECT };
const definitions = (text: string) => readRules(text, language).rules.map((r) => r.definition);
const remarks = (text: string) =>
  locate(text, readRules(text, language).remarks).map(({ line, message }) => `${line}: ${message}`);

const PLAIN = `groups:
  - name: g
    interval: 30s
    query_offset: 1m
    limit: 10
    labels: { team: café, tier: 1 }
    rules:
      - record: job:up:sum
        expr: sum by (job) (up)
      - alert: Down # the usual
        expr: |
          job:up:sum{job!="x"}
            < 2
        for: 5m
        labels:
          tier: 2
`;
const indent = (text: string, by: number) => text.replace(/^(?=.)/gm, ' '.repeat(by));
const RESOURCE = `apiVersion: monitoring.coreos.com/v1\nkind: PrometheusRule\nspec:\n${indent(PLAIN, 2)}`;
const FORMS = {
  plain: PLAIN,
  CRLF: PLAIN.replaceAll('\n', '\r\n'),
  'copied from a page': `\`\`\`yaml\n${PLAIN.replace(/^ {2}/gm, '\u00a0 ')}\`\`\`\n`,
  PrometheusRule: RESOURCE,
  'several documents': `---\nkind: Role\nrules:\n- verbs: [get]\n---\n${RESOURCE}---\n`,
  List: `kind: List\nitems:\n-\n${indent(RESOURCE, 2)}`,
  ConfigMap: `kind: ConfigMap\ndata:\n  other.txt: hello\n  a.rules: |-\n    ---\n${indent(PLAIN, 4)}`,
  'quoted ConfigMap': `kind: ConfigMap\ndata:\n  a.yml: ${JSON.stringify(PLAIN)}\n`,
  JSON: JSON.stringify(parse(PLAIN)).replace('<', '\\u003c'),
  'sorted keys': stringify(parse(PLAIN), { sortMapEntries: true, indentSeq: false }),
};

describe.each(Object.entries(FORMS))('%s', (_, text) => {
  test('is recognized, and reads as the plain file', () => {
    expect(looksLikeRules(text)).toBe(true);
    expect(remarks(text)).toEqual([]);
    const shared = { interval: 30_000, queryOffset: 60_000, limit: 10 };
    expect(definitions(text)).toMatchObject([
      { ...shared, kind: 'record', query: 'sum by (job) (up)' },
      {
        ...shared,
        name: 'Down',
        for: 300_000,
        labels: [
          ['team', 'café'],
          ['tier', '2'],
        ],
      },
    ]);
  });

  test('takes a new threshold, a new "for" and a new rule', () => {
    let changed = changeRule(text, 'g/Down', { field: 'threshold', value: 0.5 }, language);
    changed = changeRule(changed, 'g/Down', { field: 'for', value: 90_000 }, language);
    const added = addRule(changed, 'rate(http_errors[5m])\n  > 1', language);
    expect(definitions(added.text).slice(1)).toMatchObject([
      { query: 'job:up:sum{job!="x"}\n  < 0.5\n', for: 90_000 },
      { name: 'HttpErrorsAlert', query: 'rate(http_errors[5m])\n  > 1' },
    ]);
    expect(added.id).toMatch(/\/HttpErrorsAlert$/);
  });
});

test('an edit keeps comments and layout, and leaves a shared value alone', () => {
  expect(changeRule(PLAIN, 'g/Down', { field: 'keep_firing_for', value: 60_000 }, language)).toBe(
    PLAIN.replace('for: 5m\n', 'for: 5m\n        keep_firing_for: 1m\n'),
  );
  const anchored = `groups:
- name: g
  rules:
  - &base {alert: A, expr: up > 1, for: &wait 5m, labels: &page {severity: page}}
  - {<<: *base, alert: B}
  - {alert: C, expr: up, for: *wait, labels: {<<: *page, team: x}}`;
  const waits = (id: string) =>
    definitions(changeRule(anchored, id, { field: 'for', value: 1000 }, language)).map(
      (d) => d.for,
    );
  expect(waits('g/B')).toEqual([300_000, 1000, 300_000]);
  expect(waits('g/C')).toEqual([300_000, 300_000, 1000]);
  expect(() => waits('g/A')).toThrow('shared');
  expect(definitions(anchored)[2].labels).toEqual([
    ['severity', 'page'],
    ['team', 'x'],
  ]);
});

test.each([
  ['expr: |\n      up\n        + sum(', /^9: parse error/],
  ['expr: up[5m]', /^7: .*range vector/],
  ['expr: up\n    for: 5', /^8: "for" is "5". It must be a duration/],
  ['expr: up\n    lables: {a: b}', /^8: .*Did you mean "labels"/],
  ['expr: up\n    record: x', /^6: .*not both/],
  ['for: 1m', /^6: .*needs an expression/],
  ['expr: up\n    expr: up', /^8: .*unique/],
  ['expr: *nothing', /^6: .*expression.*7: No anchor/],
  ['expr: up\n    annotations:\n      a: {{ $value }} high', /^9: This is not valid YAML/],
  ['expr: up\n    annotations:\n      a: {{ $value }}', /^9: "a" must be text/],
  ['expr: up\n    annotations:\n      a: note: this', /^9: .*quote a value/],
  ['expr: "up', /^7: This is not valid YAML/],
  ['expr: up\n   for: 1m', /^8: This is not valid YAML/],
  ['expr: up\n\tfor: 1m', /^8: .*Indent with spaces/],
  ['expr: up\n    labels: {a: b', /^8: This is not valid YAML/],
])('%j is shown at its line, and the other rules are read', (body, expected) => {
  const text = `groups:\n- name: g\n  rules:\n  - alert: A\n    expr: up\n  - alert: B\n    ${body}\n  - alert: C\n    expr: up\n`;
  expect(remarks(text).join(' ')).toMatch(expected);
  expect(definitions(text).map(({ name }) => name)).toEqual(['A', 'C']);
});

test('notices do not stop a rule', () => {
  const text =
    '- alert: A\n  expr: up\n  debug: true\n  annotations:\n    a: |\n      x\n      {{ $value | title }}';
  expect(definitions(text)).toHaveLength(1);
  expect(remarks(text).join('\n')).toMatch(
    /^1: .*group.*\n3: "debug" is ignored.*\n7: "title" is not/,
  );
  expect(remarks('# nothing\n\ncpu value=1')).toEqual([
    expect.stringMatching(/^3: There are no rules/),
  ]);
});

test('a file reads the same however it was saved', async () => {
  const windows = `\uFEFF${PLAIN.replaceAll('\n', '\r\n')}`;
  const saved = [
    Buffer.from(windows),
    Buffer.from(windows, 'utf16le'),
    Buffer.from(PLAIN, 'latin1'),
  ];
  for (const bytes of saved) expect(await readRuleText(new File([bytes], 'r.yml'))).toBe(PLAIN);
});

test('joined files keep their own line numbers', () => {
  const files = [
    { name: 'a', text: `---\n${PLAIN}` },
    { name: 'b', text: PLAIN.replace('5m', 'x') },
  ];
  const text = joinRuleTexts(files);
  const [{ line }] = locate(text, readRules(text, language).remarks);
  expect(placeOfLine(files, line)).toBe('b:14');
});

test('data is not taken for rules', () => {
  const data = ['alert,groups=a expr=1 1', 'log text="\nalert: fire\n" 1', '{"status":"success"}'];
  expect(data.filter(looksLikeRules)).toEqual([]);
});

test('a rule with over 1,000 labels is refused, and the others run', () => {
  const labels = Array.from({ length: 5000 }, (_, i) => `    k${i}: v\n`).join('');
  const text = `- alert: A\n  expr: up\n  labels:\n${labels}- alert: B\n  expr: up\n`;
  const { rules, remarks } = readRules(text, language);
  expect(rules.map(({ definition }) => definition.name)).toEqual(['B']);
  expect(remarks.at(-1)?.message).toContain('over 1,000 labels');
});

import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { recognizeDocument } from '../../ingest/open/documents';
import { sortInputs } from '../../ingest/open/sort-inputs';
import { fileOf } from '../../ingest/testing/importing';
import { formatMatchers, parseMatchers } from './matchers';
import { checkConfig, sortFiles } from './open';

const CONFIG = `# old key: hunter2
global:
  slack_api_url: &hook https://chat.example/hunter2 # hunter2
  smtp_auth_password: |
    hunter2
    hunter2
route:
  receiver: chat
  routes:
    - match: {team: db}
      receiver: hooks
receivers:
  - name: chat
    slack_configs:
      - &slack
        api_url: *hook
        send_resolved: yes
        text: "hunter2
          hunter2"
      - <<: *slack
  - name: hooks
    webhook_configs:
      - url: http://hunter2@127.0.0.1:1
        http_config:
          basic_auth: {username: hunter2, password: a,hunter2}
          authorization:
            credentials: !hunter2
          oauth2:
            client_secret: &hunter2
            endpoint_params: {name: hunter2, receiver: hunter2, match: {a: hunter2}}
`;
const indented = (text: string) => text.replace(/^(?=.)/gm, '    ');
const base64 = btoa(CONFIG);
const SECRET = `kind: Secret\nmetadata:\n  annotations:\n    last: hunter2\ndata:\n  config.yml: ${base64}\n`;
const RULES =
  'kind: PrometheusRule\nspec:\n  groups:\n  - name: g\n    rules:\n    - {alert: A, expr: up == 0}\n';

test.each(
  Object.entries({
    plain: CONFIG,
    'quoted keys': CONFIG.replace(/^([ -]*)(\w+):/gm, '$1"$2":'),
    'a ConfigMap': `kind: ConfigMap\ndata:\n  a.tmpl: hunter2\n  alertmanager.yml: |\n${indented(CONFIG)}`,
    'a quoted ConfigMap': `kind: ConfigMap\ndata:\n  config: ${JSON.stringify(CONFIG)}\n`,
    'a Secret': SECRET,
    stringData: stringify({ kind: 'Secret', stringData: { 'alertmanager.yaml': CONFIG } }),
    'a List in JSON': JSON.stringify({
      items: [{ kind: 'Secret', data: { 'alertmanager.yaml': base64 } }],
    }),
    "a chart's values": `password: hunter2\nalertmanager:\n  config:\n${indented(CONFIG)}`,
    JSON: JSON.stringify(parse(CONFIG, { merge: true, logLevel: 'silent' }))
      .replaceAll('"yes"', 'true')
      .replace(',"hunter2":null', ''),
  }),
)('%s is recognized, and opens without its secrets', (_, text) => {
  expect(recognizeDocument(text)?.kind).toBe('alertmanager');
  const sorted = sortFiles([{ name: 'f', text }]);
  expect(sorted.refusals).toEqual([]);
  expect(JSON.stringify(sorted)).not.toContain('hunter');
  const { config, remarks, safeText } = checkConfig(sorted.alertmanager?.text ?? '');
  expect(remarks).toEqual([]);
  expect(safeText).toBe(sorted.alertmanager?.text);
  expect(config?.routes[1]).toMatchObject({ key: '{}/{team="db"}', receiver: 'hooks' });
  expect(config?.receivers.get('chat')?.map((one) => one.sendResolved)).toEqual([true, true]);
});

test('every line keeps its number', () => {
  const lineOf = (text = '') => text.split('\n').indexOf('  - name: hooks');
  expect(lineOf(checkConfig(CONFIG).safeText)).toBe(lineOf(CONFIG));
});

test('of a bundle, only the rules and the routes are kept, however far down the Secret is', () => {
  const text = `${RULES}${'# padding\n'.repeat(10_000)}---\n${SECRET}`;
  const sorted = sortFiles([{ name: 'bundle', text }]);
  expect(sorted.rules[0].text).toContain('expr: up == 0');
  expect(sorted.alertmanager?.text).toContain('receiver: chat');
  expect(JSON.stringify(sorted)).not.toMatch(/hunter|config\.yml: /);
});

test('rules are kept without any other Secret beside them', () => {
  const text = `${RULES}---\nkind: Secret\nstringData:\n  password: hunter2\n`;
  const { rules, refusals } = sortFiles([{ name: 'bundle', text }]);
  expect([rules.length, refusals]).toEqual([1, []]);
  expect(rules[0].text).not.toContain('hunter');
});

test("the operator's own objects are not left out in silence", () => {
  const text = `${SECRET}---\nkind: AlertmanagerConfig\nspec:\n  route: {receiver: a}\n`;
  const { alertmanager, refusals } = sortFiles([{ name: 'bundle', text }]);
  expect(alertmanager).toBeDefined();
  expect(refusals).toEqual([expect.stringContaining('AlertmanagerConfig objects in bundle')]);
});

test('a file that is not YAML is refused by its line, and nothing of it is kept', () => {
  const text = CONFIG.replace('url: http:', 'url: a: http:');
  expect(sortFiles([{ name: 'f', text }])).toEqual({
    rules: [],
    refusals: [expect.stringMatching(/^f:23: This is not valid YAML(?!.*hunter)/)],
  });
});

test.each([
  ['receiver: hooks', 'receiver: hoks', '11: There is no receiver "hoks". Did you mean "hooks"?'],
  ['receiver: hooks', 'api_url: hunter2', '11: There is no field "api_url"'],
  ['receiver: hooks', 'repeat_interval: 0s', '11: "repeat_interval" cannot be zero'],
  ['receiver: hooks', 'mute_time_intervals: [night]', '11: There is no time interval "night"'],
  ['match: {team: db}', `matchers: ['a=~"("']`, '10: This is not a matcher: invalid regular'],
  ['name: hooks', 'name: chat', '21: There is already a receiver "chat"'],
  ['url: http://', 'url: ', '23: "url" must be a URL'],
])('%s as %s is an error with its line', (old, mistake, expected) => {
  const { config, remarks, safeText } = checkConfig(CONFIG.replace(old, mistake));
  const told = remarks.map(({ line, message }) => `${line}: ${message}`).join();
  expect(told).toContain(expected);
  expect(told + safeText).not.toContain('hunter');
  expect(config).toBeUndefined();
});

test.each([
  ['{a="1", b!="2",}', '{a="1",b!="2"}'],
  [String.raw`a=~"\d+"`, String.raw`{a=~"\\d+"}`],
  ['e = two words', '{e="two words"}'],
  ['g=', '{g=""}'],
  [String.raw`a="x,\"y\"\n"`, String.raw`{a="x,\"y\"\n"}`],
  [String.raw`"b.c"="é\t", d.e!~f`, String.raw`{"b.c"="é\t","d.e"!~"f"}`],
])('the matchers %s', (text, expected) => {
  expect(formatMatchers(parseMatchers(text))).toBe(expected);
});

test.each([
  ['kind: Secret\ndata:\n  alertmanager.yaml: hunter2!\n', 'empty, or not base64'],
  ['kind: Secret\ndata:\n  alertmanager.yaml.gz: H4sI\n', 'gunzip it first'],
  [`${SECRET}---\n${SECRET}`, 'several Alertmanager configurations'],
])('a wrapping that cannot be opened is refused (%#)', (text, cause) => {
  const refusals = [expect.stringContaining(cause)];
  expect(sortFiles([{ name: 'f', text }])).toEqual({ rules: [], refusals });
});

test('a bundle too large for its rules to be read is refused by its size', async () => {
  const filler = `apiVersion: v1\nkind: ConfigMap\ndata:\n  a: ${'x'.repeat(4_000_000)}\n`;
  const text = `${filler}---\napiVersion: v1\nkind: PrometheusRule\nspec:\n  groups: []\n`;
  const { documents } = await sortInputs([fileOf(text, 'all.yaml')]);
  const refusals = [expect.stringContaining('all.yaml is over 4 MB')];
  expect(sortFiles(documents)).toEqual({ rules: [], refusals });
});

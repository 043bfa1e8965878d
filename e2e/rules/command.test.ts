import { expect, test } from 'vitest';
import { temporaryFile } from '../cli/client';
import { runFerula } from '../servers';

const tanks = temporaryFile(
  'tanks.lp',
  'tank,id=a level=1.5 1700000000\ntank,id=a level=2.5 1700000060\n',
);
const group = (rules: string) => `groups:\n- name: tanks\n  rules:\n${rules}`;
const litres = temporaryFile(
  'litres.yml',
  group('  - record: litres\n    expr: tank_level * 1000\n'),
);
const alerts = temporaryFile(
  'alerts.yml',
  group(
    '  - alert: Full\n    expr: litres > 1000\n    for: 1m\n  - alert: Broken\n    expr: sum(\n',
  ),
);

test('ferula query applies rule files, and warns of a mistake by file and line', async () => {
  const query = '{__name__=~"litres|ALERTS"}';
  const { code, stdout, stderr } = await runFerula([
    'query',
    query,
    tanks,
    '--rules',
    litres,
    '--rules',
    alerts,
  ]);
  expect(stdout).toBe(
    'ALERTS{alertname="Full", alertstate="firing", id="a"} => 1 @[1700000060]\nlitres{id="a"} => 2500 @[1700000060]\n',
  );
  expect(stderr).toContain(`${alerts}:8: parse error`);
  expect(code).toBe(0);
});

test('a file with no rule that can run is an error', async () => {
  const { code, stdout, stderr } = await runFerula([
    'query',
    'tank_level',
    tanks,
    '--rules',
    tanks,
  ]);
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toContain('There are no rules here');
});

const levels = temporaryFile(
  'levels.lp',
  Array.from(
    { length: 30 },
    (_, i) => `tank,id=a level=${i >= 5 && i < 15 ? 9 : 1} ${1_700_000_000 + i * 60}\n`,
  ).join(''),
);
const full = temporaryFile('full.yml', group('  - {alert: Full, expr: tank_level > 5, for: 1m}\n'));
const configMap = (receiver: string) =>
  temporaryFile(
    `${receiver}.yml`,
    `kind: ConfigMap
data:
  alertmanager.yml: |
    route:
      group_by: [id, cluster]
      receiver: ${receiver}
    receivers:
      - name: pager
        webhook_configs: [{url: 'http://127.0.0.1:1/hunter2'}]
`,
  );
const replay = (receiver: string, ...flags: string[]) =>
  runFerula(['alerts', levels, '--rules', full, '--alertmanager', configMap(receiver), ...flags]);

test('ferula alerts prints who would have been told', async () => {
  const labels = { alertname: 'Full', id: 'a' };
  const to = { receiver: 'pager', groupLabels: { id: 'a' } };
  const resolution = { ...to, time: 1_700_000_990, firing: [], resolved: [labels] };
  expect(JSON.parse((await replay('pager', '--json')).stdout)).toMatchObject({
    alerts: [{ labels, start: 1_700_000_360, end: 1_700_000_900 }],
    notifications: [{ ...to, time: 1_700_000_390, firing: [labels], resolved: [] }, resolution],
  });
  const late = await replay('pager', '--json', '--start', '1700000950');
  expect(JSON.parse(late.stdout)).toMatchObject({ alerts: [], notifications: [resolution] });
  const { stdout } = await replay('pager', '--end', '1700000370');
  expect(stdout).toContain('pager: not told, still waiting');
  expect(stdout).toContain('pager: 0 notifications');
});

test('external labels reach the routes', async () => {
  const flags = ['--external-label', 'cluster=prod', '--external-label', 'id=b'];
  expect((await replay('pager', ...flags)).stdout).toContain('pager {cluster="prod", id="a"}: 1');
  expect(await replay('pager', '--external-label', 'prod')).toMatchObject({ code: 1, stdout: '' });
});

test('a mistake in the configuration is an error at its line in the file', async () => {
  expect(await replay('pagr')).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^ferula: .*pagr.yml:6: There is no receiver "pagr".*\n$/),
  });
});

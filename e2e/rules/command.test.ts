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

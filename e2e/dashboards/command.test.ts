import { expect, test } from 'vitest';
import { END, SHOP, START } from '../../workers/dashboard/testing/shop';
import { temporaryFile } from '../cli/client';
import { runFerula, startPrometheus } from '../servers';
import { SHOP_DASHBOARD } from './shop';

const files = [temporaryFile('shop.json', SHOP_DASHBOARD), temporaryFile('shop.om', SHOP)];
const dashboard = (...flags: string[]) => runFerula(['dashboard', ...files, ...flags]);

interface Report {
  panels: { title: string; state: string; queries: Record<string, string | number>[] }[];
}

test('it prints each state, and queries that Prometheus answers with as many series', async () => {
  const [{ stdout, code }, prometheus] = await Promise.all([
    dashboard('--json'),
    startPrometheus({ openMetrics: SHOP }),
  ]);
  const report = JSON.parse(stdout) as Report;
  expect([code, report]).toMatchObject([
    0,
    { title: 'Shop', variables: { job: 'api', pod: ['a.1', 'a.2'] } },
  ]);
  expect(report.panels.map(({ title, state }) => `${title}: ${state}`)).toEqual([
    'Requests: data',
    'Memory of api: data',
    'Misspelled: empty',
    'Logs: unsupported',
    'Shares: data',
    'Pods: data',
    'Health: data',
  ]);
  const queries = report.panels.flatMap((panel) => panel.queries);
  expect(queries.slice(0, 2)).toEqual([
    {
      expr: String.raw`rate(requests_total{pod=~"(a\\.1|a\\.2)"}[2m0s])`,
      start: END / 1000 - 1800,
      end: END / 1000,
      step: 30,
      series: 2,
    },
    { expr: String.raw`sum(memory_bytes{pod=~"(a\\.1|a\\.2)"})`, time: END / 1000, series: 1 },
  ]);
  for (const { expr, series, ...times } of queries) {
    const search = new URLSearchParams(
      Object.entries({ query: expr, ...times }).map(([name, value]) => [name, String(value)]),
    );
    const response = await fetch(
      `${prometheus.url}/api/v1/query${'time' in times ? '' : '_range'}?${search}`,
    );
    expect(await response.json()).toHaveProperty('data.result.length', series);
  }
});

test('it takes variables and a range, says why a panel is empty, and can fail a build', async () => {
  const { stdout, code } = await dashboard(
    '--var',
    'job=web',
    '--start',
    `${START / 1000}`,
    '--end',
    `${END / 1000}`,
    '--strict',
  );
  expect(stdout).toContain('1 series: rate(requests_total{pod=~"w\\"1"}[2m0s])');
  expect(stdout).toContain('There is no metric named memory. The data has memory_bytes.');
  expect([stdout.split('\n').at(-2), code]).toEqual([
    '4 of 7 panels have data (empty: 2, unsupported: 1).',
    1,
  ]);
});

test('mistakes are named', async () => {
  const [unknown, swapped] = await Promise.all([
    dashboard('--var', 'jbo=web'),
    runFerula(['dashboard', files[1], files[0]]),
  ]);
  expect(unknown).toEqual({
    code: 1,
    stdout: '',
    stderr: 'ferula: There is no variable "jbo". The dashboard has job, pod, filters.\n',
  });
  expect(swapped.stderr).toMatch(/^ferula: shop.om: It is not a Grafana dashboard/);
});

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { openEngine } from '../../workers/engine/testing/stored';
import { formatLabels } from '../../workers/model/labels';
import { seededRandom } from '../../workers/model/random';
import { run, temporaryFolder } from '../servers';

const SCRAPE = 15_000;
const INTERVAL = 30_000;
const SCRAPES = 241;
const TIMES = Array.from({ length: (SCRAPES + 1) / 2 }, (_, i) => i * INTERVAL);

const SAYINGS = {
  plain: '{{ $labels.instance }}: {{ $value }} {{ .Labels.nothing }}{{- " x " -}} {{ $labels }}',
  printf:
    '{{ printf "%.2f|%8.3e|%-6s|%q|%+g|%d|%05.1f" $value $value $labels.job $labels.job $value $value $value }}',
  halves:
    '{{ printf "%.0f %.0f %.1f %.2g %v %d%%" 0.5 2.5 0.25 125.0 1e6 3 }} {{ index $labels "job" }}',
  human: '{{ $value | humanize }} {{ humanize1024 $value }} {{ $value | humanizePercentage }}',
  time: '{{ $value | humanizeDuration }} {{ (humanizeTimestamp $value) | printf "%s" }}',
};

const GROUPS = [
  {
    name: 'first',
    rules: [
      { record: 'too:early', expr: 'job:load:sum * 2' },
      { record: 'job:load:sum', expr: 'sum by (job) (load)', labels: { unit: 'tasks' } },
      { record: 'job:load:peak', expr: 'max_over_time(job:load:sum[2m])', labels: { unit: '' } },
      { record: 'load:high', expr: 'load > 50' },
      { record: 'load:pinned', expr: 'load @ end() - time()' },
      { record: 'runs:total', expr: '(runs:total + 1) or vector(1)' },
      { record: 'two', expr: '1 + 1' },
      { alert: 'AtOnce', expr: 'load > 50', labels: { where: '{{ $labels.job }}-x' } },
      { alert: 'Held', expr: 'load:high', for: '100s' },
      { alert: 'Kept', expr: 'load > 50', for: '1m', keep_firing_for: '90s' },
      { alert: 'Gone', expr: 'absent(load{instance="0"})', for: '30s' },
      { alert: 'Valued', expr: 'round(load, 50) > 0', for: '1m', labels: { at: '{{ $value }}' } },
      { alert: 'Told', expr: '(load > 60) ^ 5 / 1e4 * (load - 70)', annotations: SAYINGS },
      { alert: 'Small', expr: '1 / (load > 80) ^ 3', annotations: SAYINGS },
    ],
  },
  {
    name: 'second',
    rules: [{ alert: 'Many', expr: 'count(ALERTS{alertname="Held"}) > 1', for: '1m' }],
  },
];

/** Loads that wander, flap, miss scrapes for up to ten minutes, and go stale. */
function randomSeries(seed: number) {
  const random = seededRandom(seed);
  return [0, 1, 2, 3].map((instance) => {
    const values: (number | '_' | 'stale')[] = [];
    while (values.length < SCRAPES) {
      const [kind, level, length] = [random(), random() * 100, 1 + Math.floor(random() ** 2 * 40)];
      if (kind < 0.15 && values.length > 0) values.push('stale');
      for (let i = 0; i < length; i++) {
        const isGap = kind < 0.3 && values.length > 0;
        values.push(isGap ? '_' : Math.round(kind < 0.6 ? random() * 100 : level) + 0.25);
      }
    }
    values.splice(SCRAPES - 1, Infinity, 1);
    return {
      labels: { __name__: 'load', job: `j${instance >> 1}`, instance: String(instance) },
      values,
    };
  });
}

/** Our answers at every evaluation, written as what `promtool test rules` is to expect. */
async function trial(seed: number) {
  const input = randomSeries(seed);
  const engine = await openEngine();
  const { stdout, stderr } = await run('promtool', ['--version']);
  const dialect = /version (\d+\.\d+)/.exec(stdout + stderr)[1];
  const ref = { kind: 'local', db: 'prom', dialect } as const;
  const series = input.map(({ labels, values }) => {
    const kept = values.flatMap((value, i) => (value === '_' ? [] : { value, time: i * SCRAPE }));
    const samples = {
      times: Float64Array.from(kept, ({ time }) => time),
      values: Float64Array.from(kept, ({ value }) => Number(value)),
      stale: Uint8Array.from(kept, ({ value }) => Number(value === 'stale')),
    };
    return { labels, samples };
  });
  await engine.writeSeries({ db: ref.db, series });
  const text = stringify({ groups: GROUPS.map((group) => ({ ...group, interval: '30s' })) });
  const report = await engine.runRules(ref, text);

  const queries = [];
  for (const time of TIMES) {
    // The second tells a sample that was written now from one that the lookback finds.
    for (const query of ['{__name__!="load",__name__!=""}', 'timestamp(job:load:peak)']) {
      const answer = await engine.query(ref, { query, time });
      const samples = answer.series.map(({ labels, values }) => ({
        labels: formatLabels(labels),
        value: values[0],
      }));
      queries.push({ expr: query, eval_time: `${time}ms`, exp_samples: samples });
    }
  }

  const alerts = [];
  for (const { id, definition } of report.rules.filter(
    (rule) => rule.definition.kind === 'alert',
  )) {
    const focus = { id, start: 0, end: 0, step: 1 };
    const rows = (await engine.tryRules(ref, { text, focus })).detail?.rows ?? [];
    const spells = rows.flatMap(({ labels, spells }) =>
      spells.map((spell) => ({ labels, ...spell })),
    );
    for (const time of TIMES) {
      const firing = spells.filter(
        ({ state, start, end, ongoing }) =>
          state === 'firing' && start <= time && (time < end || ongoing),
      );
      // A span keeps the annotations of its first evaluation only.
      if (firing.some(({ start, annotations }) => annotations.length > 0 && start < time)) continue;
      const expected = firing.map(({ labels, annotations }) => ({
        exp_labels: labels,
        exp_annotations: Object.fromEntries(annotations),
      }));
      alerts.push({ eval_time: `${time}ms`, alertname: definition.name, exp_alerts: expected });
    }
  }

  const inputSeries = input.map(({ labels, values }) => ({
    series: formatLabels(labels),
    values: values.join(' '),
  }));
  const given = {
    interval: '15s',
    input_series: inputSeries,
    promql_expr_test: queries,
    alert_rule_test: alerts,
  };
  return { text, report, given };
}

function askPromtool({ text, given }: Awaited<ReturnType<typeof trial>>) {
  const folder = temporaryFolder();
  const suite = {
    rule_files: ['rules.yml'],
    evaluation_interval: '30s',
    group_eval_order: GROUPS.map(({ name }) => name),
    tests: [given],
  };
  writeFileSync(join(folder, 'rules.yml'), text);
  writeFileSync(
    join(folder, 'test.yml'),
    stringify(suite, { aliasDuplicateObjects: false, version: '1.1' }),
  );
  return run('promtool', ['test', 'rules', join(folder, 'test.yml')]);
}

test.each([1, 2, 3])('promtool agrees on every sample and every alert, seed %i', async (seed) => {
  const tried = await trial(seed);
  expect(tried.report.remarks).toEqual([]);
  expect(tried.report.rules.filter(({ series }) => series === 0)).toEqual([]);
  const { code, stdout, stderr } = await askPromtool(tried);
  expect(code, (stdout + stderr).slice(0, 4000)).toBe(0);
});

test('promtool objects when an alert fires one evaluation late', async () => {
  const tried = await trial(1);
  const { code, stdout, stderr } = await askPromtool({
    ...tried,
    text: tried.text.replace('100s', '90s'),
  });
  expect(code).toBe(1);
  expect(stdout + stderr).toContain('alertname: Held');
});

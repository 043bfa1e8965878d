import { expect, test } from 'vitest';
import { captionOf, queriesOf, type Drawable } from './charts';
import { groupMetrics } from './groups';

const metric = (name: string) => ({ name, type: '', help: '', unit: '' });

test('a large prefix is split by its second word', () => {
  const many = Array.from({ length: 30 }, (_, i) => `node_memory_${i}`);
  const names = [
    'up',
    'node_load1',
    ...many,
    'go_gc_runs',
    'go_gc_pause',
    'go_gc_heap',
    'job:rate',
    '_own',
  ];
  const groups = groupMetrics(names.map(metric)).map(({ group }) => group);
  expect([...new Set(groups)]).toEqual(['', 'job', 'node', 'node_memory', 'go']);
});

test.each<[Partial<Drawable>, string | undefined, string, string]>([
  [{}, undefined, 'm{job="a"}', '3 series'],
  [{ series: 99 }, undefined, 'avg(m{job="a"})', 'mean of 99 series'],
  [{ interval: 3_600_000 }, undefined, 'last_over_time(m{job="a"}[1h30m])', '3 series'],
  [
    { reading: 'rate', series: 99, by: 'mode' },
    undefined,
    'sum by (mode) (rate(m{job="a"}[2m]))',
    'rate by mode',
  ],
  [
    { reading: 'rate', series: 99, by: 'mode' },
    'k8s.pod',
    'sum by ("k8s.pod") (rate(m{job="a"}[2m]))',
    'rate by mode',
  ],
  [{ type: 'summary' }, 'pod', 'avg by (pod, quantile) (m{job="a"})', '3 series'],
  [
    { reading: 'buckets' },
    'pod',
    'histogram_quantile(0.9, sum by (pod, le) (rate(m{job="a"}[2m])))',
    'p50, p90, p99',
  ],
  [
    { reading: 'native' },
    undefined,
    'histogram_quantile(0.5, sum(rate(m{job="a"}[2m])))',
    'p50, p90, p99',
  ],
])('%j split by %s is drawn as %s', (traits, split, query, caption) => {
  const drawable: Drawable = {
    ...metric('m'),
    series: 3,
    moves: true,
    reading: 'value',
    interval: 15_000,
    ...traits,
  };
  expect(queriesOf(drawable, { labels: { job: 'a' }, step: 60_000 }, split)[0].query).toBe(query);
  expect(captionOf(drawable)).toBe(caption);
});

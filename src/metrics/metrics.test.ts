import { expect, it } from 'vitest';
import { describeMetrics } from '../../workers/model/metric-kind';
import { searchMetrics, starterQuery } from './metrics';

const declare = (metric: string, type: string, help = '') => ({ metric, type, help, unit: '' });
const QUERIES = {
  hits_total: 'rate(hits_total[5m])',
  sent: 'rate(sent[5m])',
  lat_bucket: 'histogram_quantile(0.95, sum by (le) (rate(lat_bucket[5m])))',
  lat_count: 'rate(lat_count[5m])',
  native: 'histogram_quantile(0.95, sum(rate(native[5m])))',
  gc: 'gc',
  gc_sum: 'rate(gc_sum[5m])',
  thread_count: 'thread_count',
  disk_total: 'disk_total',
  mem_total: 'mem_total',
  'disk.io_total': 'rate({"disk.io_total"}[5m])',
};
const metrics = describeMetrics(Object.keys(QUERIES), [
  declare('hits', 'counter', 'Pages served from disk.'),
  declare('sent', 'counter'),
  declare('native', 'histogram'),
  declare('gc', 'summary'),
  declare('disk_total', 'gauge'),
]);

it('builds a query that suits each kind of metric', () => {
  expect(Object.fromEntries(metrics.map((m) => [m.name, starterQuery(m)]))).toEqual(QUERIES);
});

it('narrows the query to a label value', () => {
  expect(starterQuery(metrics[0], { path: 'a"b' })).toBe('rate(hits_total{path="a\\"b"}[5m])');
  expect(starterQuery(metrics[2], { le: '1' })).toBe('rate(lat_bucket{le="1"}[5m])');
});

it('searches names first, then types and help', () => {
  const names = (search: string) => searchMetrics(metrics, search).map(({ name }) => name);
  expect(names('TOTAL disk')).toEqual(['disk_total', 'disk.io_total', 'hits_total']);
  expect(names('summary')).toEqual(['gc', 'gc_sum']);
});

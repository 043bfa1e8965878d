import { panel, queryVariable } from '../../workers/dashboard/testing/shop';

const at = (title: string, x: number, y: number, w = 8, h = 6) => ({
  title,
  gridPos: { x, y, w, h },
});

export const SHOP_DASHBOARD = JSON.stringify({
  uid: 'shop',
  title: 'Shop',
  time: { from: 'now-30m', to: 'now' },
  templating: {
    list: [
      queryVariable('job', 'label_values(requests_total, job)'),
      queryVariable('pod', 'label_values(requests_total{job="$job"}, pod)', {
        multi: true,
        includeAll: true,
      }),
      { type: 'adhoc', name: 'filters' },
    ],
  },
  panels: [
    panel(
      'timeseries',
      [{ expr: 'rate(requests_total{pod=~"$pod"}[$__rate_interval])', legendFormat: '{{pod}}' }],
      at('Requests', 0, 0),
    ),
    panel('stat', [{ expr: 'sum(memory_bytes{pod=~"$pod"})', instant: true }], {
      ...at('Memory of $job', 8, 0),
      fieldConfig: { defaults: { unit: 'bytes' } },
    }),
    panel('timeseries', ['memory'], at('Misspelled', 16, 0)),
    panel('logs', [{ expr: '{job="api"}', datasource: { type: 'loki' } }], at('Logs', 0, 6)),
    panel('piechart', [{ expr: 'requests_total', legendFormat: '{{pod}}' }], at('Shares', 8, 6)),
    panel('table', [{ expr: 'memory_bytes', format: 'table', instant: true }], at('Pods', 16, 6)),
    {
      type: 'row',
      ...at('More', 0, 12),
      collapsed: true,
      panels: [panel('gauge', ['max(healthy)'], at('Health', 0, 13))],
    },
  ],
});

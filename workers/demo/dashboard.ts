/** The demo's dashboard, in Grafana's classic JSON. */

type Query = [expr: string, legend: string];

function panel(type: string, title: string, [x, y, w, h]: number[], queries: Query[], rest = {}) {
  const targets = queries.map(([expr, legendFormat]) => ({ expr, legendFormat }));
  return { type, title, gridPos: { x, y, w, h }, targets, ...rest };
}

const row = (title: string, y: number) => ({
  type: 'row',
  title,
  gridPos: { x: 0, y, w: 24, h: 1 },
});

const field = (defaults: object, ...overrides: object[]) => ({
  fieldConfig: { defaults, overrides },
});

const override = (name: string, settings: object) => ({
  matcher: { id: 'byRegexp', options: name },
  properties: Object.entries(settings).map(([id, value]) => ({ id, value })),
});

const limits = (warning: number, critical: number) => ({
  thresholds: {
    steps: [
      { color: 'green', value: null },
      { color: 'orange', value: warning },
      { color: 'red', value: critical },
    ],
  },
});

const variable = (name: string, label: string, query: string) => ({
  type: 'query',
  name,
  label,
  query,
  multi: true,
  includeAll: true,
});

const requests = (by: string, also = '') =>
  `sum by (${by}) (rate(http_requests_total{job=~"$job"${also}}[$__rate_interval]))`;
const errors = (by: string) => `${requests(by, ', status=~"5.."')} / ${requests(by)}`;
const buckets = (by: string) =>
  `sum by (${by}) (rate(http_request_duration_seconds_bucket{job=~"$job"}[$__rate_interval]))`;
const network = (way: string) =>
  `rate(node_network_${way}_bytes_total{instance=~"$node"}[$__rate_interval])`;

const MEMORY = 'container_memory_working_set_bytes{container=~"$job"}';
const FILLED = { fillOpacity: 15 };
const WORST = { options: { reduceOptions: { calcs: ['max'] } } };

const POD_COLUMNS = [
  `sum by (pod) (${MEMORY}) / sum by (pod) (kube_pod_container_resource_limits{resource="memory"})`,
  'sum by (pod) (rate(container_cpu_usage_seconds_total{container=~"$job"}[5m]))',
  'sum by (pod) (kube_pod_container_status_restarts_total{container=~"$job"})',
];

const panels = [
  panel(
    'stat',
    'Requests',
    [0, 0, 5, 3],
    [[requests(''), '']],
    field({ unit: 'reqps', color: { mode: 'fixed', fixedColor: 'blue' } }),
  ),
  panel('stat', 'Worst error rate', [5, 0, 5, 3], [[errors(''), '']], {
    ...field({ unit: 'percentunit', ...limits(0.005, 0.02) }),
    ...WORST,
  }),
  panel(
    'stat',
    'Worst 95th percentile',
    [10, 0, 5, 3],
    [[`histogram_quantile(0.95, ${buckets('le')})`, '']],
    { ...field({ unit: 's', ...limits(0.3, 1) }), ...WORST },
  ),
  panel('text', 'About', [15, 0, 9, 3], [], {
    options: {
      content:
        '**Four synthetic hours of a small online shop.** Something went wrong in the second half. ' +
        'Drag across it in any graph, and ask *What changed here?*',
    },
  }),

  row('Services', 3),
  panel(
    'timeseries',
    'Requests by service',
    [0, 4, 8, 7],
    [[requests('job'), '{{job}}']],
    field({ unit: 'reqps', custom: { fillOpacity: 40, stacking: { mode: 'normal' } } }),
  ),
  panel('timeseries', 'Errors', [8, 4, 8, 7], [[errors('job'), '{{job}}']], {
    description: 'The share of requests that were answered with a `5xx` status.',
    ...field({
      unit: 'percentunit',
      ...limits(0.02, 0.05),
      custom: { ...FILLED, thresholdsStyle: { mode: 'line' } },
    }),
  }),
  panel('heatmap', 'Latency', [16, 4, 8, 7], [], {
    targets: [{ expr: buckets('le'), format: 'heatmap' }],
    maxDataPoints: 100,
    options: { calculate: false, yAxis: { unit: 's' } },
  }),

  row('Pods', 11),
  panel('timeseries', 'Memory', [0, 12, 14, 8], [[MEMORY, '{{pod}}']], {
    ...field({ unit: 'bytes' }),
    options: {
      legend: {
        displayMode: 'table',
        placement: 'right',
        calcs: ['max', 'lastNotNull'],
        sortBy: 'Max',
        sortDesc: true,
      },
    },
  }),
  panel('table', 'At the end of the range', [14, 12, 10, 8], [], {
    targets: POD_COLUMNS.map((expr) => ({ expr, format: 'table', instant: true })),
    transformations: [
      { id: 'merge' },
      {
        id: 'organize',
        options: {
          excludeByName: { Time: true },
          renameByName: {
            pod: 'Pod',
            'Value #A': 'Memory',
            'Value #B': 'Cores',
            'Value #C': 'Restarts',
          },
        },
      },
    ],
    options: { sortBy: [{ displayName: 'Memory', desc: true }] },
    ...field(
      {},
      override('Memory', {
        unit: 'percentunit',
        min: 0,
        max: 1,
        ...limits(0.7, 0.9),
        'custom.cellOptions': { type: 'gauge' },
      }),
      override('Restarts', { ...limits(1, 3), 'custom.cellOptions': { type: 'color-text' } }),
    ),
  }),
  panel(
    'status-history',
    'Answering scrapes',
    [0, 20, 24, 7],
    [['min_over_time(up{job=~"$job"}[$__interval])', '{{instance}}']],
    field({
      mappings: [
        {
          type: 'value',
          options: { 0: { text: 'Down', color: 'red' }, 1: { text: 'Up', color: 'green' } },
        },
      ],
    }),
  ),

  row('Machines', 27),
  panel(
    'gauge',
    'Processors busy',
    [0, 28, 8, 7],
    [
      [
        '1 - avg by (instance) (rate(node_cpu_seconds_total{mode="idle", instance=~"$node"}[5m]))',
        '{{instance}}',
      ],
    ],
    field({ unit: 'percentunit', ...limits(0.7, 0.9) }),
  ),
  panel(
    'bargauge',
    'Disk used',
    [8, 28, 6, 7],
    [
      [
        '1 - node_filesystem_avail_bytes{instance=~"$node"} / node_filesystem_size_bytes',
        '{{instance}}',
      ],
    ],
    field({ unit: 'percentunit', ...limits(0.7, 0.9) }),
  ),
  panel(
    'timeseries',
    'Network and load',
    [14, 28, 10, 7],
    [
      [`sum(${network('receive')})`, 'received'],
      [`sum(${network('transmit')})`, 'sent'],
      ['avg(node_load1{instance=~"$node"})', 'load'],
    ],
    field(
      { unit: 'Bps', custom: FILLED },
      override('sent', { 'custom.transform': 'negative-Y' }),
      override('load', { unit: 'short', 'custom.fillOpacity': 0 }),
    ),
  ),
];

const title = 'Online shop (synthetic demo)';

export const DEMO_DASHBOARD = {
  id: 'demo',
  title,
  json: {
    title,
    time: { from: 'now-4h', to: 'now' },
    templating: {
      list: [
        variable('job', 'Service', 'label_values(http_requests_total, job)'),
        variable('node', 'Machine', 'label_values(node_load1, instance)'),
      ],
    },
    panels,
  },
};

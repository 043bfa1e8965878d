interface Example {
  title: string;
  query: string;
  /** What to see in the answer, and why. */
  note: string;
}

interface Chapter {
  title: string;
  examples: Example[];
}

const ERROR_RATIO = (by: string) =>
  `sum by (${by}) (rate(http_requests_total{status=~"5.."}[5m]))\n/\nsum by (${by}) (rate(http_requests_total[5m]))`;

/** A course in PromQL on the demo data, in reading order. */
export const CHAPTERS: Chapter[] = [
  {
    title: 'Selectors',
    examples: [
      {
        title: 'Select a metric',
        query: 'node_load1',
        note: 'A name alone selects every series of that metric. Here there is one for each machine.',
      },
      {
        title: 'Narrow it with a label',
        query: 'container_memory_working_set_bytes{container="api"}',
        note: 'A matcher in braces keeps the series whose label has exactly that value.',
      },
      {
        title: 'Match with a regex',
        query: 'container_memory_working_set_bytes{pod=~"(api|frontend)-.*"}',
        note: 'A regex must match the whole value, so a prefix needs .* after it.',
      },
      {
        title: 'Do arithmetic',
        query: '1 - node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes',
        note: 'An operator pairs up the series that have the same labels. This is the share of memory in use.',
      },
    ],
  },
  {
    title: 'Rates',
    examples: [
      {
        title: 'Look at a raw counter',
        query: 'demo_items_shipped_total',
        note: 'A counter only climbs, and falls to zero when its process restarts. Its height says little; its slope is what matters.',
      },
      {
        title: 'Turn it into a rate',
        query: 'rate(demo_items_shipped_total[5m])',
        note: 'rate gives the increase per second, averaged over the window, and allows for restarts.',
      },
      {
        title: 'Count over a window',
        query: 'increase(demo_items_shipped_total[30m])',
        note: 'increase is the rate times the window. It is extrapolated, so it need not be a whole number.',
      },
      {
        title: 'Compare with the past',
        query:
          'rate(node_network_transmit_bytes_total[5m])\n/\nrate(node_network_transmit_bytes_total[5m] offset 1h)',
        note: 'offset looks back in time. Above 1, there is more traffic than an hour before.',
      },
    ],
  },
  {
    title: 'Aggregation',
    examples: [
      {
        title: 'Sum by a label',
        query: 'sum by (job) (rate(http_requests_total[5m]))',
        note: 'Requests per second for each service. Take the rate first and the sum second, or restarts will spoil it.',
      },
      {
        title: 'Average away a label',
        query: '1 - avg without (cpu, mode) (rate(node_cpu_seconds_total{mode="idle"}[5m]))',
        note: 'without names the labels to drop and keeps the rest. Whatever time a CPU is not idle, it is busy.',
      },
      {
        title: 'Find the busiest',
        query: 'topk(3, rate(container_cpu_usage_seconds_total[5m]))',
        note: 'topk chooses again at every step, so a graph can show more than three pods.',
      },
    ],
  },
  {
    title: 'Error ratios',
    examples: [
      {
        title: 'Divide errors by requests',
        query: ERROR_RATIO('job'),
        note: 'Both sides are summed to the same labels, so they pair up. One service has a bad hour.',
      },
      {
        title: 'Keep what crosses a threshold',
        query: `${ERROR_RATIO('job')}\n> 0.02`,
        note: 'A comparison filters: only the points above 2% remain. An alert fires on whatever is left.',
      },
    ],
  },
  {
    title: 'Quantiles',
    examples: [
      {
        title: 'Work out the mean',
        query:
          'sum by (job) (rate(http_request_duration_seconds_sum[5m]))\n/\nsum by (job) (rate(http_request_duration_seconds_count[5m]))',
        note: 'A histogram keeps a sum and a count. Their ratio is the mean, which hides the slowest requests.',
      },
      {
        title: 'Estimate the 99th percentile',
        query:
          'histogram_quantile(0.99, sum by (job, le) (rate(http_request_duration_seconds_bucket[5m])))',
        note: 'The le label holds the bound of each bucket, so the sum must keep it.',
      },
      {
        title: 'Use a native histogram',
        query: 'histogram_quantile(0.99, sum(rate(demo_checkout_duration_seconds[5m])))',
        note: 'A native histogram holds all its buckets in one series. There is no le, and the estimate is finer.',
      },
      {
        title: 'Measure an objective',
        query: 'histogram_fraction(0, 0.5, sum(rate(demo_checkout_duration_seconds[5m])))',
        note: 'The share of checkouts that took at most half a second.',
      },
    ],
  },
  {
    title: 'Joins',
    examples: [
      {
        title: 'Match on some labels',
        query:
          'container_memory_working_set_bytes\n/ on (namespace, pod)\nkube_pod_container_resource_limits{resource="memory"}',
        note: 'These two metrics have different labels, so on names the ones to pair by. At 1, a container is killed.',
      },
      {
        title: 'Borrow a label',
        query:
          'sum by (node) (\n  rate(container_cpu_usage_seconds_total[5m])\n  * on (namespace, pod) group_left (node) kube_pod_info\n)',
        note: 'An info metric is always 1. Multiplying by it changes no value, and group_left copies its label across.',
      },
    ],
  },
  {
    title: 'Subqueries and forecasts',
    examples: [
      {
        title: 'Find the peak of a rate',
        query: 'max_over_time(sum by (job) (rate(http_requests_total[2m]))[30m:1m])',
        note: 'A subquery runs an expression every minute for half an hour, so that a window function can read it.',
      },
      {
        title: 'See a disk fill up',
        query: 'predict_linear(node_filesystem_avail_bytes[30m], 4 * 3600)',
        note: 'The free space four hours on, if the last half hour’s trend holds. One machine goes below zero.',
      },
    ],
  },
  {
    title: 'Find the incident',
    examples: [
      {
        title: 'Who is failing?',
        query: ERROR_RATIO('instance'),
        note: 'Split by instance, the errors all come from one of the three checkout pods.',
      },
      {
        title: 'Did it go down?',
        query: 'up{job="checkout"}',
        note: 'up is 0 when a scrape fails. The same pod drops out every twenty minutes.',
      },
      {
        title: 'Why was it killed?',
        query: 'container_memory_working_set_bytes{container="checkout"}',
        note: 'Its memory climbs to the 512 MiB limit each time: a leak.',
      },
      {
        title: 'What changed?',
        query:
          'sum by (version) (\n  rate(http_requests_total{status="500"}[1m])\n  * on (instance) group_left (version) demo_build_info\n)',
        note: 'The errors begin with release 2.4.0, and end when it is rolled back an hour later.',
      },
    ],
  },
];

export const EXAMPLES = CHAPTERS.flatMap((chapter) => chapter.examples);

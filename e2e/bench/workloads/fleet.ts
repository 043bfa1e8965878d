import { seededRandom } from '../../../workers/model/random';
import type { Row } from './files';
import { hostLines } from './host';
import { INTERVAL, START, type Workload } from './workload';

const SERIES_PER_HOST = 50;
const STEPS = 720;
const STEP = 25_000;

const QUERIES = {
  'narrow selector': 'cpu_usage_user{host="host-0042", cpu="cpu1"}',
  'avg by': 'avg by (region) (cpu_usage_user)',
  'sum by (rate)': 'sum by (handler) (rate(http_requests_total[5m]))',
  'error ratio':
    'sum by (region) (rate(http_requests_total{code="500"}[5m])) / sum by (region) (rate(http_requests_total[5m]))',
  histogram_quantile:
    'histogram_quantile(0.95, sum by (le, region) (rate(http_request_duration_seconds_bucket[5m])))',
  topk: 'topk(5, rate(net_bytes_recv[5m]))',
  'max_over_time[1h]': 'max_over_time(cpu_usage_user[1h])',
  'quantile_over_time[10m]': 'quantile_over_time(0.9, cpu_usage_system[10m])',
  'group_left join': 'rate(net_bytes_sent[5m]) * on (host) group_left (version) node_info',
  subquery: 'max_over_time(sum by (host) (rate(http_requests_total[5m]))[30m:1m])',
  'regex across metrics': 'count by (__name__) ({__name__=~".+", host=~"host-00[0-4]7"})',
  'rate, 600 series': 'rate(http_requests_total[5m])',
};

interface FleetOptions {
  hosts?: number;
  hours?: number;
  /** Gauges keep all 17 digits instead of two decimals. */
  fullPrecision?: boolean;
}

/** Hosts that report every 15 s, in time order, as Telegraf writes them. */
export function fleet(name = 'fleet', options: FleetOptions = {}): Workload {
  const { hosts = 100, hours = 6, fullPrecision = false } = options;
  const end = START + hours * 3_600_000;

  function* rows(): Generator<Row> {
    const random = seededRandom(1);
    const spellFloat = (value: number) => (fullPrecision ? String(value) : value.toFixed(2));
    const lines = Array.from({ length: hosts }, (_, i) => hostLines(i, random, spellFloat)).flat();
    for (let time = START; time < end; time += INTERVAL) {
      for (const { measurement, tags, next } of lines)
        yield { measurement, tags, fields: next(), time };
    }
  }

  return {
    name,
    rows,
    samples: (hosts * SERIES_PER_HOST * (end - START)) / INTERVAL,
    queries: QUERIES,
    repeats: 9,
    window(repeat) {
      const last = end - INTERVAL - repeat * 61_000;
      return { start: last - (STEPS - 1) * STEP, end: last, step: STEP };
    },
  };
}

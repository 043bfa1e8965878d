import { seededRandom } from '../../../workers/model/random';
import type { Row } from './files';
import { INTERVAL, START, type Workload } from './workload';

const STEPS = 480;
const SMALL_NAMES = 1170;
/** Of the series under small names. With the large names, a quarter of all series move. */
const MOVING_SHARE = 0.14;

const QUERIES = {
  'one series': 'node_load1{instance="node-3.example.net:9100"}',
  'busy processors': '1 - avg by (instance) (rate(node_cpu_seconds_total{mode="idle"}[5m]))',
  'sum by (irate) over a scalar':
    'sum by (mode) (irate(node_cpu_seconds_total[5m])) / scalar(count(count by (cpu) (node_cpu_seconds_total)))',
  'four metrics':
    'node_memory_MemTotal_bytes - node_memory_MemFree_bytes - node_memory_Cached_bytes - node_memory_Buffers_bytes',
  topk: 'topk(5, rate(node_network_receive_bytes_total[5m]))',
  'group_left join':
    'rate(node_disk_written_bytes_total[5m]) * on (instance) group_left (nodename) node_uname_info',
  'count of a prefix': 'count({__name__=~"node_netstat_.*"})',
  'count of a job': 'count by (instance) ({job="node"})',
};

type Random = () => number;
/** Makes a series' values: each call of the result gives the next. */
type Shape = (random: Random) => () => number;

const flat =
  (value: number): Shape =>
  () =>
  () =>
    value;

const counter =
  (perScrape: number, decimals = 0): Shape =>
  (random) => {
    const [scale, pace] = [10 ** decimals, perScrape * (0.2 + 1.6 * random())];
    let total = Math.round(pace * scale * 1e5 * random());
    return () => (total += Math.floor(pace * scale * (0.7 + 0.6 * random()) + random())) / scale;
  };

const walk =
  (level: number, stride: number, spell: (value: number) => number): Shape =>
  (random) => {
    let value = level * (0.5 + random());
    return () => spell((value = Math.abs(value + stride * (random() - 0.5))));
  };

const pages = walk(2e6, 2000, (value) => 4096 * Math.round(value));
const load = walk(2, 0.2, (value) => Math.round(100 * value) / 100);
/** Measured in nanoseconds, as a collector's own duration is. */
const timing: Shape = (random) => () => Math.round(2e5 + 1e5 * random()) / 1e9;

const COUNTERS = [counter(0.2), counter(5), counter(300), counter(2e5), counter(0.5, 3)];
const GAUGES = [pages, load, walk(200, 6, Math.round), walk(20, 1.5, Math.round)];

const numbered = (prefix: string, count: number) =>
  Array.from({ length: count }, (_, i) => `${prefix}${i}`);
const pick = <T>(random: Random, items: readonly T[]) => items[Math.floor(random() * items.length)];

type Kind = [name: string, labels: Record<string, string>, shape: Shape];

/** The names that have many series, and those that the queries ask for. */
function* namedKinds(): Generator<Kind> {
  const modes = {
    idle: 10,
    user: 3,
    system: 1,
    iowait: 0.1,
    softirq: 0.05,
    irq: 0,
    nice: 0,
    steal: 0,
  };
  for (const cpu of numbered('', 32)) {
    for (const [mode, share] of Object.entries(modes)) {
      yield ['node_cpu_seconds_total', { cpu, mode }, share ? counter(share, 2) : flat(0)];
    }
    yield ['node_schedstat_timeslices_total', { cpu }, counter(4000)];
    yield ['node_softnet_processed_total', { cpu }, counter(900)];
    yield ['node_softnet_dropped_total', { cpu }, flat(0)];
  }
  for (const name of numbered('unit-', 35)) {
    for (const state of ['activating', 'active', 'deactivating', 'failed', 'inactive']) {
      yield [
        'node_systemd_unit_state',
        { name: `${name}.service`, state },
        flat(+(state === 'active')),
      ];
    }
  }
  for (const collector of numbered('collector_', 44)) {
    yield ['node_scrape_collector_duration_seconds', { collector }, timing];
    yield ['node_scrape_collector_success', { collector }, flat(1)];
  }
  for (const way of ['receive', 'transmit']) {
    for (const device of numbered('eth', 20)) {
      yield [`node_network_${way}_bytes_total`, { device }, counter(3e6)];
      yield [`node_network_${way}_packets_total`, { device }, counter(4000)];
      yield [`node_network_${way}_errs_total`, { device }, flat(0)];
    }
  }
  for (const device of numbered('nvme', 12)) {
    yield ['node_disk_written_bytes_total', { device }, counter(8e6)];
    yield ['node_disk_read_bytes_total', { device }, counter(2e6)];
    yield ['node_disk_io_time_seconds_total', { device }, counter(1, 3)];
  }
  for (const part of ['MemFree', 'Cached', 'Buffers'])
    yield [`node_memory_${part}_bytes`, {}, pages];
  yield ['node_memory_MemTotal_bytes', {}, flat(2 ** 36)];
  for (const minutes of [1, 5, 15]) yield [`node_load${minutes}`, {}, load];
  yield ['up', {}, flat(1)];
}

/** The long tail: names with one to four series, most of which never move. */
function* smallKinds(): Generator<Kind> {
  const random = seededRandom(5);
  const groups = 'netstat netstat sockstat vmstat xfs nfs hwmon timex zoneinfo pressure'.split(' ');
  const subjects = 'segment packet page inode buffer request queue socket extent frame'.split(' ');
  const events = 'allocated dropped merged retried reclaimed stalled scanned'.split(' ');
  for (let i = 0; i < SMALL_NAMES; i++) {
    const isCounter = random() < 0.55;
    const words = [groups, subjects, events].map((list) => pick(random, list));
    const name = `node_${words.join('_')}_${i}${isCounter ? '_total' : ''}`;
    const count = pick(random, [1, 1, 1, 1, 1, 2, 2, 2, 4, 4]);
    const moves = random() < MOVING_SHARE;
    for (const device of numbered('dev', count)) {
      const still = flat(random() < 0.6 ? 0 : Math.floor(10 ** (7 * random())));
      yield [
        name,
        count > 1 ? { device } : {},
        moves ? pick(random, isCounter ? COUNTERS : GAUGES) : still,
      ];
    }
  }
}

export interface ClusterSeries {
  name: string;
  labels: Record<string, string>;
  /** The value at the next scrape. */
  next(): number;
}

/**
 * The cluster's targets, each with its scrape times and its series. Every series has a seed of its
 * own, so they can be read scrape by scrape or one after another.
 */
export function clusterTargets(count = 8, scrapes = STEPS) {
  const kinds = [...namedKinds(), ...smallKinds()].sort(([a], [b]) => +(a > b) - +(a < b));
  return Array.from({ length: count }, (_, target) => {
    const random = seededRandom(100 + target);
    const offset = Math.floor(((target + random()) / count) * (INTERVAL - 8));
    const late = () => (random() < 0.2 ? 1 + Math.floor(8 * random()) : 0);
    const times = Float64Array.from(
      { length: scrapes },
      (_, i) => START + offset + i * INTERVAL + late(),
    );
    const own = { instance: `node-${target}.example.net:9100`, job: 'node' };
    const info: Kind = [
      'node_uname_info',
      { nodename: `node-${target}`, release: '6.1.0' },
      flat(1),
    ];
    const series = [...kinds, info].map(([name, labels, shape]): ClusterSeries => ({
      name,
      labels: Object.fromEntries(Object.entries({ ...labels, ...own }).sort()),
      next: shape(seededRandom(Math.floor(random() * 2 ** 31))),
    }));
    return { times, series };
  });
}

/** What a Prometheus holds of some node_exporters: many names, jittered times, few series that move. */
export function cluster(name = 'cluster', { targets = 8, scrapes = STEPS } = {}): Workload {
  function* rows(): Generator<Row> {
    const all = clusterTargets(targets, scrapes);
    for (let scrape = 0; scrape < scrapes; scrape++) {
      for (const { times, series } of all) {
        for (const { name, labels, next } of series) {
          yield {
            measurement: name,
            tags: labels,
            fields: [['value', String(next())]],
            time: times[scrape],
          };
        }
      }
    }
  }

  return {
    name,
    rows,
    samples: targets * scrapes * clusterTargets(1, 0)[0].series.length,
    queries: QUERIES,
    repeats: 9,
    window(repeat) {
      const end = START + scrapes * INTERVAL - repeat * 1000;
      return { start: end - (STEPS - 1) * INTERVAL, end, step: INTERVAL };
    },
  };
}

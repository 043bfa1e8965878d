import type { Labels } from '../model/labels';
import { drift, MEBIBYTE, NODES, type Moment, type Pod } from './fleet';
import { counter, everyScrape, rounded, SCRAPE_SECONDS, SCRAPES } from './recording';
import type { DemoMetric, Readings } from './recording';

const GIBIBYTE = 1024 * MEBIBYTE;
const CPUS = ['0', '1'];
const MEMORY = 4 * GIBIBYTE;
const DISK = 100 * GIBIBYTE;
/** Free GiB on each node at the start and at the end: the last has a log that nobody rotates. */
const FREE_DISK = [
  [64, 63.6],
  [51, 50.3],
  [38, 11],
];
const MODE_SHARES: Record<string, (busy: number) => number> = {
  user: (busy) => busy * 0.75,
  system: (busy) => busy * 0.2,
  iowait: (busy) => busy * 0.05,
  idle: (busy) => 1 - busy,
};

export const exporterOf = (node: string) => ({ job: 'node', instance: `${node}:9100` });

/** What the node exporter would say of the machines under the pods. */
export function machineMetrics(pods: Pod[], random: () => number): DemoMetric[] {
  const total = (node: string, key: keyof Omit<Moment, 'version'>, scrape: number) =>
    pods.reduce((sum, pod) => sum + (pod.node === node ? (pod.moments[scrape]?.[key] ?? 0) : 0), 0);
  const perNode = (read: (node: string, index: number) => Readings, labels: Labels = {}) =>
    NODES.map((node, i) => ({
      labels: { ...exporterOf(node), ...labels },
      readings: read(node, i),
    }));
  const constant = (value: number) => () => everyScrape(() => value);
  const traffic = (bytesPerRequest: number) =>
    perNode((node) => counter((i) => total(node, 'requests', i) * bytesPerRequest), {
      device: 'eth0',
    });
  const disk = { device: '/dev/sda1', fstype: 'ext4', mountpoint: '/' };

  const cpuSeries = (node: string, cpu: string) => {
    const wander = drift(random, 0.05);
    const busy = everyScrape((i) =>
      Math.min(1, (total(node, 'cores', i) / CPUS.length) * wander()),
    );
    return Object.entries(MODE_SHARES).map(([mode, shareOf]) => ({
      labels: { ...exporterOf(node), cpu, mode },
      readings: counter((i) => shareOf(busy[i]) * SCRAPE_SECONDS, 2),
    }));
  };
  const freeDisk = (_: string, index: number) => {
    const [first, last] = FREE_DISK[index];
    const wander = drift(random, 0.002);
    return everyScrape(
      (i) => rounded((first + ((last - first) * i) / SCRAPES) * wander() * 1024) * MEBIBYTE,
    );
  };

  return [
    {
      metric: 'node_cpu_seconds_total',
      type: 'counter',
      help: 'Time that each CPU has spent in each mode.',
      series: NODES.flatMap((node) => CPUS.flatMap((cpu) => cpuSeries(node, cpu))),
    },
    {
      metric: 'node_load1',
      type: 'gauge',
      help: 'Load average over one minute.',
      series: perNode((node) => {
        const wander = drift(random, 0.15);
        return everyScrape((i) => rounded(total(node, 'cores', i) * 1.2 * wander(), 2));
      }),
    },
    {
      metric: 'node_memory_MemTotal_bytes',
      type: 'gauge',
      help: 'Memory that the machine has.',
      series: perNode(constant(MEMORY)),
    },
    {
      metric: 'node_memory_MemAvailable_bytes',
      type: 'gauge',
      help: 'Memory that new work could use without swapping.',
      series: perNode((node) =>
        everyScrape((i) => rounded(MEMORY - GIBIBYTE - total(node, 'memory', i))),
      ),
    },
    {
      metric: 'node_filesystem_size_bytes',
      type: 'gauge',
      help: 'Size of the file system.',
      series: perNode(constant(DISK), disk),
    },
    {
      metric: 'node_filesystem_avail_bytes',
      type: 'gauge',
      help: 'Free space on the file system.',
      series: perNode(freeDisk, disk),
    },
    {
      metric: 'node_network_receive_bytes_total',
      type: 'counter',
      help: 'Bytes that the interface has received.',
      series: traffic(1800),
    },
    {
      metric: 'node_network_transmit_bytes_total',
      type: 'counter',
      help: 'Bytes that the interface has sent.',
      series: traffic(14_000),
    },
  ];
}

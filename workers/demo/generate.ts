import { METRIC_NAME } from '../model/labels';
import { seededRandom } from '../model/random';
import type { RawSeries } from '../model/scan';
import type { MetricMetadata } from '../model/source';
import { NODES, simulateFleet } from './fleet';
import { kubernetesMetrics } from './kubernetes';
import { exporterOf, machineMetrics } from './machines';
import { everyScrape, toSamples, type DemoMetric } from './recording';
import { serviceMetrics, targetOf } from './services';

const SEED = 9470;

interface Demo {
  series: RawSeries[];
  metadata: MetricMetadata[];
}

/** Four hours of a small online shop, up to `end`. Only the timestamps depend on `end`. */
export function generateDemo(end: number): Demo {
  const random = seededRandom(SEED);
  const pods = simulateFleet(random);
  const up: DemoMetric = {
    metric: 'up',
    type: 'gauge',
    help: '1 if the target answered its scrape, else 0.',
    series: [
      ...pods.map((pod) => ({
        labels: targetOf(pod),
        readings: pod.moments.map((now) => (now ? 1 : 0)),
      })),
      ...NODES.map((node) => ({ labels: exporterOf(node), readings: everyScrape(() => 1) })),
    ],
  };
  const metrics = [
    up,
    ...serviceMetrics(pods),
    ...kubernetesMetrics(pods),
    ...machineMetrics(pods, random),
  ];
  return {
    series: metrics.flatMap(({ metric, series }) =>
      series.map(({ labels, readings }) => ({
        labels: { [METRIC_NAME]: metric, ...labels },
        samples: toSamples(readings, end),
      })),
    ),
    metadata: metrics.map(({ metric, type, help }) => ({
      metric,
      type,
      help: `${help} Synthetic.`,
      unit: /_(seconds|bytes)(_total)?$/.exec(metric)?.[1] ?? '',
    })),
  };
}

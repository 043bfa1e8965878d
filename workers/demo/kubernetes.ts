import type { Labels } from '../model/labels';
import { MEMORY_LIMIT, whileUp, type Pod } from './fleet';
import { counter, everyScrape, rounded, SCRAPE_SECONDS } from './recording';
import type { DemoMetric, Readings } from './recording';

const PAGE_BYTES = 4096;

/** What cAdvisor and kube-state-metrics would say of the pods. */
export function kubernetesMetrics(pods: Pod[]): DemoMetric[] {
  const perPod = (labelsOf: (pod: Pod) => Labels, read: (pod: Pod) => Readings) =>
    pods.map((pod) => ({
      labels: { namespace: 'shop', pod: pod.name, ...labelsOf(pod) },
      readings: read(pod),
    }));
  const usage = (pod: Pod) => ({ job: 'cadvisor', container: pod.job });
  const state = (pod: Pod) => ({ job: 'kube-state-metrics', container: pod.job });
  const cameBack = ({ moments }: Pod, scrape: number) =>
    scrape > 0 && moments[scrape] && !moments[scrape - 1] ? 1 : 0;

  return [
    {
      metric: 'container_cpu_usage_seconds_total',
      type: 'counter',
      help: 'CPU time that the container has used.',
      series: perPod(usage, (pod) =>
        counter(
          whileUp(pod, (now) => now.cores * SCRAPE_SECONDS),
          2,
        ),
      ),
    },
    {
      metric: 'container_memory_working_set_bytes',
      type: 'gauge',
      help: 'Memory that the container cannot give back.',
      series: perPod(usage, (pod) =>
        everyScrape(whileUp(pod, (now) => rounded(now.memory / PAGE_BYTES) * PAGE_BYTES)),
      ),
    },
    {
      metric: 'kube_pod_info',
      type: 'gauge',
      help: 'Always 1; the node label names the machine that runs the pod.',
      series: perPod(
        ({ node }) => ({ job: 'kube-state-metrics', node }),
        () => everyScrape(() => 1),
      ),
    },
    {
      metric: 'kube_pod_container_resource_limits',
      type: 'gauge',
      help: 'The most of a resource that the container may use.',
      series: perPod(
        (pod) => ({ ...state(pod), resource: 'memory', unit: 'byte' }),
        () => everyScrape(() => MEMORY_LIMIT),
      ),
    },
    {
      metric: 'kube_pod_container_status_ready',
      type: 'gauge',
      help: '1 while the container can take requests, else 0.',
      series: perPod(state, ({ moments }) => moments.map((now) => (now ? 1 : 0))),
    },
    {
      metric: 'kube_pod_container_status_restarts_total',
      type: 'counter',
      help: 'Times that the container was started again.',
      series: perPod(state, (pod) => counter((scrape) => cameBack(pod, scrape))),
    },
  ];
}

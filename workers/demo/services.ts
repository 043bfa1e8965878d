import { RELEASES, whileUp, type Moment, type Pod } from './fleet';
import { classicHistogram, nativeHistogram } from './latency';
import { counter, everyScrape, rounded, SCRAPE_SECONDS, type DemoMetric } from './recording';

const NOT_FOUND_SHARE = 0.015;
const STATUS_SHARES: Record<string, (moment: Moment) => number> = {
  200: ({ errorShare }) => 1 - errorShare - NOT_FOUND_SHARE,
  404: () => NOT_FOUND_SHARE,
  500: ({ errorShare }) => errorShare,
};
const HANDLER_SHARES = [0.7, 0.3];
const WRITING_HANDLERS = ['/cart', '/pay'];

export const targetOf = (pod: Pod) => ({ job: pod.job, instance: `${pod.name}:8080` });

function requestSeries(pod: Pod) {
  return pod.handlers.flatMap((handler, i) => {
    const method = WRITING_HANDLERS.includes(handler) ? 'POST' : 'GET';
    return Object.entries(STATUS_SHARES).map(([status, shareOf]) => ({
      labels: { ...targetOf(pod), handler, method, status },
      readings: counter(whileUp(pod, (now) => now.requests * HANDLER_SHARES[i] * shareOf(now))),
    }));
  });
}

function versionSeries(pod: Pod) {
  return Object.values(RELEASES)
    .filter((version) => pod.moments.some((now) => now?.version === version))
    .map((version) => ({
      labels: { ...targetOf(pod), version },
      readings: pod.moments.map((now) => (now?.version === version ? 1 : undefined)),
    }));
}

/** What the services say of themselves. */
export function serviceMetrics(pods: Pod[]): DemoMetric[] {
  const checkout = pods.filter(({ job }) => job === 'checkout');
  const duration = 'http_request_duration_seconds';
  return [
    {
      metric: 'http_requests_total',
      type: 'counter',
      help: 'HTTP requests answered, by handler, method and status.',
      series: pods.flatMap(requestSeries),
    },
    {
      metric: duration,
      type: 'histogram',
      help: 'Time to answer an HTTP request, as a classic histogram.',
      series: pods.flatMap((pod) => classicHistogram(duration, targetOf(pod), pod)),
    },
    {
      metric: 'demo_checkout_duration_seconds',
      type: 'histogram',
      help: 'Time to answer a checkout request, as a native histogram.',
      series: checkout.map((pod) => nativeHistogram(targetOf(pod), pod)),
    },
    {
      metric: 'demo_build_info',
      type: 'gauge',
      help: 'Always 1; the version label names the release that is running.',
      series: pods.flatMap(versionSeries),
    },
    {
      metric: 'demo_items_shipped_total',
      type: 'counter',
      help: 'Items that were paid for and sent to the warehouse.',
      series: checkout.map((pod) => ({
        labels: targetOf(pod),
        readings: counter(whileUp(pod, (now) => now.requests * 0.4 * (1 - now.errorShare))),
      })),
    },
    {
      metric: 'demo_requests_in_progress',
      type: 'gauge',
      help: 'Requests that are being answered right now.',
      series: pods.map((pod) => ({
        labels: targetOf(pod),
        readings: everyScrape(
          whileUp(pod, (now) => rounded((now.requests / SCRAPE_SECONDS) * now.latency * 1.2)),
        ),
      })),
    },
  ];
}

import { everyScrape, SCRAPE_SECONDS, SCRAPES_PER_MINUTE } from './recording';

export const MEBIBYTE = 2 ** 20;
export const MEMORY_LIMIT = 512 * MEBIBYTE;
export const NODES = ['node-1', 'node-2', 'node-3'];
export const RELEASES = { steady: '2.3.1', leaking: '2.4.0' };

/**
 * The incident, in minutes from the start. One checkout pod takes a release that leaks memory. As
 * it fills it slows down and fails requests, until it is killed; that repeats until the rollback.
 */
const INCIDENT = { deploy: 150, rollback: 210, lifetime: 20, downtime: 1.5 };

const SERVICES = [
  { job: 'frontend', handlers: ['/', '/search'], perSecond: 42, median: 0.035, mebibytes: 140 },
  { job: 'api', handlers: ['/products', '/cart'], perSecond: 28, median: 0.06, mebibytes: 220 },
  { job: 'checkout', handlers: ['/quote', '/pay'], perSecond: 9, median: 0.11, mebibytes: 180 },
];

/** A pod during one scrape interval. */
export interface Moment {
  version: string;
  requests: number;
  errorShare: number;
  /** The median duration of a request, in seconds. */
  latency: number;
  cores: number;
  memory: number;
}

export interface Pod {
  job: string;
  name: string;
  node: string;
  handlers: string[];
  /** Undefined while the pod is down. */
  moments: (Moment | undefined)[];
}

/** A slow wander around 1, of about the given size. */
export function drift(random: () => number, size: number): () => number {
  let offset = 0;
  return () => 1 + (offset = offset * 0.95 + (random() - 0.5) * size);
}

/** How much of its spare memory the leaking pod has used, from 0 to 1; undefined while it is down. */
function leakAt(minute: number): number | undefined {
  const { deploy, lifetime, downtime } = INCIDENT;
  const filled = ((minute - deploy) % lifetime) / (lifetime - downtime);
  return filled <= 1 ? filled : undefined;
}

/** Three services, each with a pod on each of three nodes. */
export function simulateFleet(random: () => number): Pod[] {
  return SERVICES.flatMap(({ job, handlers, perSecond, median, mebibytes }) =>
    NODES.map((node, index) => {
      const name = `${job}-${index + 1}`;
      const share = 0.85 + 0.3 * random();
      const [load, speed, heap] = [0.04, 0.06, 0.02].map((size) => drift(random, size));
      const moments = everyScrape((scrape): Moment | undefined => {
        const minute = scrape / SCRAPES_PER_MINUTE;
        const leaking =
          name === 'checkout-2' && minute >= INCIDENT.deploy && minute < INCIDENT.rollback;
        const leak = leaking ? leakAt(minute) : 0;
        if (leak === undefined) return undefined;
        const rate = perSecond * share * load() * (1 + 0.25 * Math.sin(minute / 55 - 1));
        const resting = mebibytes * MEBIBYTE * share * heap();
        return {
          version: leaking ? RELEASES.leaking : RELEASES.steady,
          requests: rate * SCRAPE_SECONDS * (0.95 + 0.1 * random()),
          errorShare: 0.004 * random() + (leaking ? 0.08 + 0.4 * leak ** 2 : 0),
          latency: median * speed() * (leaking ? 2 + 10 * leak ** 2 : 1),
          cores: 0.03 + rate * 0.008 + 0.7 * leak ** 2,
          memory: resting + (MEMORY_LIMIT - resting) * leak,
        };
      });
      return { job, name, node, handlers, moments };
    }),
  );
}

/** Reads a pod at each scrape that finds it up. */
export function whileUp<T>(pod: Pod, read: (moment: Moment) => T) {
  return (scrape: number): T | undefined => {
    const moment = pod.moments[scrape];
    return moment && read(moment);
  };
}

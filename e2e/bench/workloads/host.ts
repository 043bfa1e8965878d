import type { Row } from './files';

/** A line that a host writes at every interval: its fields, each with its next value. */
interface Line extends Pick<Row, 'measurement' | 'tags'> {
  next(): Row['fields'];
}

const REGIONS = ['eu-west-1', 'eu-north-1', 'us-east-1', 'us-west-2', 'ap-south-1'];
const BOUNDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, Infinity];
const RESET_CHANCE = 1 / 2000;

/** The 27 lines, of 50 series, that one host writes. */
export function hostLines(index: number, random: () => number, spellFloat: (x: number) => string) {
  const host = { host: `host-${String(index).padStart(4, '0')}`, region: REGIONS[index % 5] };

  const drift = (most: number, stride: number) => {
    let value = random() * most;
    return () => (value = Math.min(most, Math.max(0, value + (random() - random()) * stride)));
  };
  const gauge = (most: number, stride: number) => {
    const next = drift(most, stride);
    return () => spellFloat(next());
  };
  const integer = (most: number, stride: number) => {
    const next = drift(most, stride);
    return () => `${Math.round(next())}i`;
  };
  const counter = (most: number) => {
    const pace = most * (0.2 + random());
    let total = Math.floor(random() * pace * 1e4);
    return () => {
      total = (random() < RESET_CHANCE ? 0 : total) + Math.floor(pace * (0.5 + random()));
      return `${total}i`;
    };
  };
  const line = (
    measurement: string,
    tags: Row['tags'],
    fields: Record<string, () => string>,
  ): Line => ({
    measurement,
    tags: { ...host, ...tags },
    next: () => Object.entries(fields).map(([name, next]) => [name, next()]),
  });

  /** Every bucket, then the sum and the count. The first line observes for all. */
  const histogram = (): Line[] => {
    const counts = BOUNDS.map(() => 0);
    let sum = 0;
    const observe = () => {
      for (let n = 5 + Math.floor(random() * 20); n > 0; n--) {
        const seconds = 0.003 * 2 ** ((random() + random()) * 5);
        sum += seconds;
        for (let i = BOUNDS.length - 1; seconds <= BOUNDS[i]; i--) counts[i]++;
      }
    };
    const name = 'http_request_duration_seconds';
    const buckets = BOUNDS.map((bound, i) =>
      line(
        name,
        { le: bound === Infinity ? '+Inf' : String(bound) },
        {
          bucket: () => {
            if (i === 0) observe();
            return `${counts[i]}i`;
          },
        },
      ),
    );
    return [
      ...buckets,
      line(name, {}, { sum: () => spellFloat(sum), count: () => `${counts.at(-1)}i` }),
    ];
  };

  return [
    ...['cpu0', 'cpu1', 'cpu2'].map((cpu) =>
      line(
        'cpu',
        { cpu },
        {
          usage_user: gauge(100, 2),
          usage_system: gauge(30, 1),
          usage_iowait: gauge(10, 0.3),
          usage_idle: gauge(100, 2),
        },
      ),
    ),
    line(
      'mem',
      {},
      { used_percent: gauge(100, 0.5), used: integer(6e10, 1e6), cached: integer(2e10, 1e5) },
    ),
    ...['/', '/var'].map((path) =>
      line('disk', { path }, { used_percent: gauge(100, 0.02), inodes_free: integer(5e6, 20) }),
    ),
    ...['eth0', 'eth1'].map((name) =>
      line(
        'net',
        { interface: name },
        {
          bytes_recv: counter(5e5),
          bytes_sent: counter(2e5),
          packets_recv: counter(800),
          packets_sent: counter(400),
        },
      ),
    ),
    ...['/api/cart', '/api/search', '/api/users'].flatMap((handler) => [
      line('http_requests', { code: '200', handler }, { total: counter(150) }),
      line('http_requests', { code: '500', handler }, { total: counter(3) }),
    ]),
    ...histogram(),
    line(
      'system',
      {},
      {
        load1: gauge(8, 0.3),
        load5: gauge(8, 0.1),
        load15: gauge(8, 0.03),
        processes: integer(600, 3),
      },
    ),
    line('node', { version: `1.${index % 4}.0` }, { info: () => '1i' }),
  ];
}

/** Two hours of three counters, scraped every 15 s, so that samples lie on every window's edges. */
export const START = Date.parse('2024-03-01T12:00:00Z');
export const END = START + 2 * 3_600_000;

/** The one sample that `counters({ altered: true })` changes. */
const ALTERED = { host: 'b', time: START + 33 * 60_000 };

export function counters({ altered = false } = {}): string {
  const lines = ['# HELP requests Requests served.', '# TYPE requests counter'];
  for (const [n, host] of ['a', 'b', 'c'].entries()) {
    for (let [time, i, total] = [START, 0, 0]; time <= END; time += 15_000, i++) {
      total += 10 * (n + 1) + ((i * i + n) % 7) + Math.round(8 * Math.sin(i / 25 + n));
      const bump = altered && host === ALTERED.host && time === ALTERED.time ? 5 : 0;
      lines.push(`requests_total{host="${host}"} ${total + bump} ${time / 1000}`);
    }
  }
  return `${lines.join('\n')}\n# EOF\n`;
}

/** One panel for all of `counters`, and one that repeats for each host. */
export const DASHBOARD = JSON.stringify({
  title: 'Requests',
  schemaVersion: 39,
  templating: {
    list: [
      {
        name: 'host',
        type: 'query',
        query: 'label_values(requests_total, host)',
        includeAll: true,
        current: { value: '$__all' },
      },
    ],
  },
  panels: [
    { type: 'stat', title: 'Hosts', targets: [{ expr: 'count(requests_total)' }] },
    {
      type: 'timeseries',
      title: 'Rate on $host',
      repeat: 'host',
      targets: [{ expr: 'rate(requests_total{host="$host"}[$__rate_interval])' }],
    },
  ],
});

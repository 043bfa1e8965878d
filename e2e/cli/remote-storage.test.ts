import { expect, onTestFinished, test } from 'vitest';
import { hasPrometheus, startPrometheus, temporaryFolder, waitFor } from '../servers';
import { ask, serve, valuesOf, write } from './client';

const MESSAGES = {
  '1.0': {},
  ...((await hasPrometheus('3.0')) && {
    '2.0': { protobuf_message: 'io.prometheus.write.v2.Request' },
  }),
};

test.each(Object.entries(MESSAGES))(
  'a real Prometheus writes to us by remote write %s, and reads back',
  async (_, message) => {
    const ferula = await serve(temporaryFolder());
    const prometheus = await startPrometheus({
      flags: ['--enable-feature=metadata-wal-records'],
      config: (self) =>
        JSON.stringify({
          global: { scrape_interval: '1s' },
          scrape_configs: [{ job_name: 'self', static_configs: [{ targets: [self] }] }],
          remote_write: [
            {
              url: `${ferula.url}/api/v1/write`,
              ...message,
              queue_config: { batch_send_deadline: '200ms' },
              metadata_config: { send_interval: '1s' },
            },
          ],
          remote_read: [{ url: `${ferula.url}/api/v1/prom/read`, read_recent: true }],
        }),
    });
    onTestFinished(prometheus.kill);

    await write(ferula.url, 'old,n=1 value=4 1000\nold,n=2 value=5 1000\nold,n=3 value=6 1000');
    expect(await valuesOf(prometheus.url, 'sum(old{n=~"1|2"})', 1010)).toEqual([9]);

    const scraped = 'count_over_time(up{job="self"}[1m]) > 1';
    await waitFor('two scrapes', async () => (await valuesOf(ferula.url, scraped)).length > 0);
    const time = (await valuesOf(ferula.url, 'timestamp(up)'))[0] - 0.5;
    // Prometheus answers from its own samples too, and so shows any that we lack.
    const everything = 'count({job="self"})';
    const [count] = await valuesOf(ferula.url, everything, time);
    expect(count).toBeGreaterThan(200);
    expect(await valuesOf(prometheus.url, everything, time)).toEqual([count]);

    const { go_goroutines } = await waitFor('metadata', async () => {
      const { data } = (await ask(`${ferula.url}/api/v1/metadata`)).body;
      return data.go_goroutines && data;
    });
    expect(go_goroutines).toEqual([
      { type: 'gauge', help: expect.stringContaining('goroutines'), unit: '' },
    ]);
  },
);

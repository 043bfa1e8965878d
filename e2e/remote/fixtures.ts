import { startPrometheus, type RunningServer } from '../servers';
import { test as base } from '../support/fixtures';
import { counters } from './counters';

interface Fixtures {
  /** Stops a server when the test ends. */
  using: <T extends { stop(): Promise<void> }>(starting: Promise<T>) => Promise<T>;
}

/** `prometheus` holds `counters`, and is shared: no test may change it. */
export const test = base.extend<Fixtures, { prometheus: RunningServer }>({
  prometheus: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern to find what a fixture needs.
    async ({}, use) => {
      const server = await startPrometheus({ openMetrics: counters() });
      await use(server);
      await server.kill();
    },
    { scope: 'worker' },
  ],

  using: [
    async ({ expectedErrors }, use) => {
      // A server is identified by how it refuses, and the browser logs each refusal.
      expectedErrors.push(/Failed to load resource|blocked by CORS policy/);
      const started: { stop(): Promise<void> }[] = [];
      await use(async (starting) => {
        const server = await starting;
        started.push(server);
        return server;
      });
      await Promise.all(started.map((server) => server.stop()));
    },
    { auto: true },
  ],
});

export { expect } from '../support/fixtures';

import { answersAt, freePort, startServer, temporaryFolder, type RunningServer } from './process';

export interface VictoriaMetrics extends RunningServer {
  /** Makes what was written searchable now, instead of some seconds later. */
  flush(): Promise<void>;
}

/** A real single-node VictoriaMetrics that keeps everything. */
export async function startVictoriaMetrics({
  flags = [],
}: { flags?: readonly string[] } = {}): Promise<VictoriaMetrics> {
  const folder = temporaryFolder();
  const address = `127.0.0.1:${await freePort()}`;
  const args = [
    `-httpListenAddr=${address}`,
    `-storageDataPath=${folder}`,
    '-retentionPeriod=100y',
    ...flags,
  ];
  const ready = answersAt(`http://${address}`, '/health');
  const server = await startServer('victoria-metrics', args, { folder, ready });
  return {
    ...server,
    async flush() {
      const response = await fetch(`${server.url}/internal/force_flush`);
      if (!response.ok) throw new Error(`VictoriaMetrics did not flush: ${await response.text()}`);
    },
  };
}

import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { reaches } from '../../workers/promql/dialect';
import {
  answersAt,
  freePort,
  run,
  startServer,
  temporaryFolder,
  type RunningServer,
} from './process';

interface PrometheusOptions {
  /** History to start with: OpenMetrics text with timestamps, ending in `# EOF`. */
  openMetrics?: string;
  /** The same, as the path of a file. */
  openMetricsFile?: string;
  flags?: readonly string[];
  /** The configuration's YAML; a function is given the server's own `host:port`. */
  config?: string | ((address: string) => string);
}

/** A real Prometheus that keeps everything and accepts remote write. */
export async function startPrometheus(options: PrometheusOptions = {}): Promise<RunningServer> {
  const folder = temporaryFolder();
  const data = join(folder, 'data');
  await mkdir(data);

  let history = options.openMetricsFile;
  if (options.openMetrics !== undefined) {
    history = join(folder, 'history.txt');
    await writeFile(history, options.openMetrics);
  }
  if (history !== undefined) await createBlocks(history, data);

  const address = `127.0.0.1:${await freePort()}`;
  const { config = '', flags = [] } = options;
  const configFile = join(folder, 'prometheus.yml');
  await writeFile(configFile, typeof config === 'string' ? config : config(address));
  const args = [
    `--config.file=${configFile}`,
    `--web.listen-address=${address}`,
    `--storage.tsdb.path=${data}`,
    '--storage.tsdb.retention.time=100y',
    '--web.enable-remote-write-receiver',
    ...flags,
  ];
  const ready = answersAt(`http://${address}`, '/-/ready');
  return startServer('prometheus', args, { folder, ready });
}

/** Whether the Prometheus on the PATH is this version or a later one. */
export async function hasPrometheus(since: string): Promise<boolean> {
  const { stdout, stderr } = await run('prometheus', ['--version']);
  return reaches(/version (\d+\.\d+\.\d+)/.exec(stdout + stderr)?.[1] ?? '0.0', since);
}

async function createBlocks(file: string, data: string): Promise<void> {
  const args = ['tsdb', 'create-blocks-from', 'openmetrics', '--quiet', file, data];
  const { code, stderr } = await run('promtool', args);
  if (code !== 0) throw new Error(`promtool could not load ${file}:\n${stderr}`);
}

import { execFileSync } from 'node:child_process';
import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../servers';
import { loadApp } from '../contestants/app';
import { duration, megabytes, printTable, task, times } from '../table';
import { cluster } from '../workloads/cluster';
import { keptFile, openMetricsFile } from '../workloads/files';
import type { Workload } from '../workloads/workload';

const quietly = (program: string, ...args: string[]) =>
  execFileSync(program, args, { stdio: ['ignore', 'ignore', 'inherit'] });

function snapshotFile({ name, rows }: Workload): string {
  return keptFile(`${name}-snapshot.tar.gz`, (path) => {
    const blocks = temporaryFolder();
    const text = openMetricsFile(name, rows);
    quietly('promtool', 'tsdb', 'create-blocks-from', 'openmetrics', '--quiet', text, blocks);
    quietly('tar', '-czf', path, '-C', blocks, '.');
  });
}

/** The page takes the cluster's snapshot as tar.gz. `promtool` gets it unpacked, and prints to nowhere. */
export async function raceSnapshot(): Promise<void> {
  const workload = cluster();
  const archive = snapshotFile(workload);
  const folder = temporaryFolder();
  quietly('tar', '-xzf', archive, '-C', folder);
  mkdirSync(join(folder, 'wal'), { recursive: true });
  const began = performance.now();
  quietly('promtool', 'tsdb', 'dump', folder);
  const dumpTime = performance.now() - began;

  const app = await loadApp(workload, [archive]);
  const peak = await app.peakMemory();
  await app.stop();

  printTable([
    [
      `A snapshot of ${megabytes(statSync(archive).size)}`,
      'Ferula',
      'promtool tsdb dump',
      'Ferula is',
    ],
    [
      'stored, or printed',
      duration(app.importTime),
      duration(dumpTime),
      times(dumpTime / app.importTime),
    ],
    ['peak memory of the tab', megabytes(peak)],
    ['longest task during the import', task(app.longestImportTask)],
  ]);
}

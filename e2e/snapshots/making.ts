import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from '../servers';

export const START = Date.UTC(2024, 2, 9);

export function folderOf(files: Record<string, string | Uint8Array>): string {
  const folder = temporaryFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** What a shell command prints when it is run in the folder. */
export const packed = (folder: string, command: string): Buffer =>
  execFileSync('sh', ['-c', command], { cwd: folder, maxBuffer: 2 ** 28 });

/** A zip as it is written to a file, with the sizes before each entry. */
export function zipped(folder: string, flags = ''): Buffer {
  const path = join(temporaryFolder(), 'made.zip');
  packed(folder, `zip -qr ${flags} ${path} .`);
  return readFileSync(path);
}

/** A folder of blocks from `promtool`: a sample a minute of each metric, which has the value given. */
export function blocksOf(
  metrics: Record<string, number>,
  { start = START, minutes = 60 } = {},
): string {
  const lines = Object.entries(metrics).flatMap(([name, value]) =>
    Array.from(
      { length: minutes },
      (_, i) => `${name}{job="a"} ${value} ${start / 1000 + 60 * i}\n`,
    ),
  );
  const folder = folderOf({ 'in.om': `${lines.join('')}# EOF\n` });
  packed(
    folder,
    'promtool tsdb create-blocks-from openmetrics --quiet in.om data && rm -rf data/[a-z]*',
  );
  return join(folder, 'data');
}

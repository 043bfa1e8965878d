import { expect, test } from 'vitest';
import { runFerula } from '../servers';
import { temporaryFile } from './client';

const queues = (name: string, depth: number) =>
  temporaryFile(
    name,
    `time,shard no,depth\n2022-05-17 10:30,1,${depth}\n2022-05-17 10:30,2,${depth + 1}\n`,
  );
const files = [queues('east.csv', 10), queues('west.csv', 20)];

test('names the flags that keep rows apart, and obeys them', async () => {
  const first = await runFerula(['query', 'sum(depth)', ...files, '--report']);
  expect(first.stderr).toContain("Add --column 'shard no=label'.");
  expect(first.stderr).toContain('Add --file-label file.');
  expect(first.stderr).toContain('Columns of east.csv and 1 more file:\n  time: time\n');

  const flags = ['--column', 'shard no=label', '--file-label', 'file', '--zone', '+02:00'];
  const second = await runFerula(['query', 'sum(depth)', ...files, ...flags]);
  expect(second).toMatchObject({ stdout: '{} => 62 @[1652776200]\n', stderr: '' });
});

test('refuses a role that there is not, and warns of a column that there is not', async () => {
  const run = (column: string) => runFerula(['query', 'depth', files[0], '--column', column]);
  expect((await run('depth=tag')).stderr).toContain('time, label, metric, ignore');
  expect((await run('shard=label')).stderr).toContain('No table has the column "shard"');
});

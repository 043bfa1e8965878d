import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runFerula, temporaryFolder } from '../servers';
import { serve, temporaryFile, valuesOf, write } from './client';

test('kill -9 during a stream of writes loses nothing that was acknowledged', async () => {
  const folder = temporaryFolder();
  const acknowledged: number[] = [];
  let next = 0;
  for (const goal of [15, 60, 150]) {
    const server = await serve(folder);
    const writer = async () => {
      while (next < 5000) {
        const n = next++;
        const lines = `a,n=${n} value=${n} 1000\nb,n=${n} value=${n} 1000`;
        const response = await write(server.url, lines).catch(() => undefined);
        if (!response) return;
        expect(response.status).toBe(204);
        if (acknowledged.push(n) === goal) await server.kill();
      }
    };
    await Promise.all([writer(), writer(), writer(), writer()]);
  }

  const { url } = await serve(folder);
  const stored = await valuesOf(url, 'sort(a)', 1000);
  expect(acknowledged.length).toBeGreaterThanOrEqual(150);
  expect(stored).toEqual(expect.arrayContaining(acknowledged));
  // A write that was cut off is there whole, or not at all.
  expect(await valuesOf(url, 'sort(b)', 1000)).toEqual(stored);
});

test('a second process on the folder is refused', async () => {
  const folder = temporaryFolder();
  const first = await serve(folder);
  expect(await runFerula(['serve', '--data', folder, '--port', '0'])).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(`is in use by process ${first.pid}.`),
  });
  expect((await write(first.url, 'a value=1')).status).toBe(204);
});

test('full and incremental backups restore into another folder', async () => {
  const { url } = await serve(temporaryFolder());
  const backUp = async (isInc: boolean) => {
    const response = await fetch(`${url}/debug/ctrl?mod=backup&isInc=${isInc}`, { method: 'POST' });
    const file = temporaryFile(`${isInc}.backup`, new Uint8Array(await response.arrayBuffer()));
    return { status: response.status, file };
  };
  await write(url, 'a,n=1 value=1 1000');
  expect((await backUp(true)).status).toBe(400);
  const full = await backUp(false);
  await write(url, 'a,n=2 value=2 1000');
  const increment = await backUp(true);

  const alone = await runFerula([
    'serve',
    '--data',
    temporaryFolder(),
    '--port',
    '0',
    increment.file,
  ]);
  expect(alone).toMatchObject({ code: 1, stderr: expect.stringContaining('full backup') });

  const folder = temporaryFolder();
  await (await serve(folder, full.file, increment.file)).kill();
  expect(await valuesOf((await serve(folder)).url, 'sort(a)', 1000)).toEqual([1, 2]);
});

test('a folder that has lost its manifest is left as it is, and opens once that is back', async () => {
  const folder = temporaryFolder();
  const [manifest, aside] = [join(folder, 'ferula.manifest'), join(temporaryFolder(), 'aside')];
  const files = () => readdirSync(folder, { recursive: true }).sort();
  const first = await serve(folder, temporaryFile('a.lp', 'a value=1 1000'), '--precision', 's');
  await first.stop();
  renameSync(manifest, aside);
  const before = files();

  expect(await runFerula(['serve', '--data', folder, '--port', '0'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('has lost its ferula.manifest'),
  });
  expect(files()).toEqual(before);
  renameSync(aside, manifest);
  expect(await valuesOf((await serve(folder)).url, 'a', 1000)).toEqual([1]);
});

test('files that Ferula did not make are never swept', async () => {
  const folder = temporaryFolder();
  await (await serve(folder)).stop();
  const foreign = join(folder, 'blobs', 'model.blob');
  writeFileSync(foreign, 'weights');
  const leftover = join(folder, 'blobs', `${crypto.randomUUID()}-0.blob`);
  writeFileSync(leftover, 'of a commit that never came');
  await serve(folder);
  await expect.poll(() => existsSync(leftover)).toBe(false);
  expect(readFileSync(foreign, 'utf8')).toBe('weights');
});

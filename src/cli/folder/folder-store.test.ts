import { readdir, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { removeFolder, temporaryFolder } from '../../../e2e/servers/process';
import { emptyManifest, encodeManifest } from '../../../workers/store/manifest';
import { openFolderStore } from './folder-store';

const [A, B] = [1, 2].map((number) => `${crypto.randomUUID()}-${number}`);

let folder: string;
beforeEach(() => void (folder = temporaryFolder()));
afterEach(() => removeFolder(folder));

test('keeps blobs and the manifest for the next process', async () => {
  const path = join(folder, 'not', 'there', 'yet');
  const first = await openFolderStore(path);
  expect(await first.readManifest()).toEqual(encodeManifest(emptyManifest()));
  await first.put(A, Uint8Array.of(1, 2));
  await first.put(B, Uint8Array.of(3));
  await first.swapManifest(Uint8Array.of(7));
  await first.swapManifest(Uint8Array.of(8));
  await first.remove([B, 'never-there']);
  first.close();
  await writeFile(join(path, 'blobs', 'notes.txt'), 'not a blob');

  const second = await openFolderStore(path);
  expect(await second.keys()).toEqual([A]);
  expect(await second.get(A)).toEqual(Uint8Array.of(1, 2));
  expect(await second.get(B)).toBeUndefined();
  expect(await second.readManifest()).toEqual(Uint8Array.of(8));
  second.close();
  expect((await readdir(path)).sort()).toEqual(['blobs', 'ferula.manifest']);
});

test('refuses a second owner, by any name and however long the path', async () => {
  const path = join(folder, 'long'.repeat(50));
  const first = await openFolderStore(path);
  await symlink(path, join(folder, 'alias'));
  for (const name of [path, join(folder, 'alias')]) {
    await expect(openFolderStore(name)).rejects.toThrow(`in use by process ${process.pid}`);
  }
  first.close();
});

test('of several that open at once, at most one gets the folder', async () => {
  const tries = await Promise.allSettled([1, 2, 3, 4].map(() => openFolderStore(folder)));
  const owners = tries.filter((outcome) => outcome.status === 'fulfilled');
  expect(owners.length).toBeLessThanOrEqual(1);
  for (const { value } of owners) value.close();
  (await openFolderStore(folder)).close();
});

test('says why a path cannot hold data', async () => {
  await writeFile(join(folder, 'file'), '');
  await expect(openFolderStore(join(folder, 'file'))).rejects.toThrow(
    /^Cannot keep data in .*file: not a directory\.$/,
  );
});

test.runIf(process.platform === 'linux')('a full disk is a quota error', async () => {
  const store = await openFolderStore(folder);
  await symlink('/dev/full', join(folder, 'blobs', 'a.blob'));
  await expect(store.put('a', Uint8Array.of(1))).rejects.toMatchObject({ kind: 'quota' });
  store.close();
});

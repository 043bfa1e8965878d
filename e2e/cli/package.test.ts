import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../src/cli/setup/project.mjs';
import { run, startFerula, temporaryFolder } from '../servers';
import { ask } from './client';

/** Packs a copy without scripts: `prepare` would rebuild `dist` under the other tests. */
async function pack(): Promise<string> {
  const copy = temporaryFolder();
  for (const folder of ['dist', 'docs', 'e2e'])
    cpSync(join(ROOT, folder), join(copy, folder), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  return join(copy, (await run('npm', ['pack', '--silent'], { cwd: copy })).stdout.trim());
}

test('the tarball installs with no network, answers, serves the app, and ships only what it must', async () => {
  const cwd = temporaryFolder();
  const install = ['install', '--offline', '--no-audit', '--prefix', cwd, await pack()];
  expect(await run('npm', install, { cwd })).toMatchObject({ code: 0 });

  const command = join(cwd, 'node_modules/.bin/ferula');
  const { stdout } = await run(command, ['query', 'up', '-'], { cwd, input: 'up value=2 1000' });
  expect(stdout).toBe('up => 2 @[1000]\n');

  const app = await startFerula([], { command, cwd });
  onTestFinished(app.stop);
  const script = /<script [^>]*src="\.(.*?)"/.exec((await ask(app.url)).body)?.[1];
  expect(await ask(`${app.url}${script}`)).toMatchObject({ status: 200 });

  const installed = join(cwd, 'node_modules/ferula');
  expect(readdirSync(installed).sort()).toEqual(['dist', 'docs', 'package.json']);
  const credits = (build: string) =>
    readFileSync(join(installed, 'dist', build, 'licenses.txt'), 'utf8');
  // One package each of the page, the worker, the service worker and the command.
  for (const name of ['uplot', 'idb-keyval', 'workbox-core'])
    expect(credits('app')).toContain(`\n${name} `);
  expect(credits('cli')).toMatch(/\nhono .*\n\nMIT License/);
});

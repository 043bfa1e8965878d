import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../src/cli/setup/project.mjs';
import { run, temporaryFolder } from '../servers/process';
import { findProgram } from '../setup/programs.mjs';

/** A PATH with none of the test tools. The real apt would change the machine, so scripts stand in. */
function bareMachine(scripts: Record<string, string> = {}) {
  const bin = temporaryFolder();
  for (const name of ['env', 'true', 'touch']) symlinkSync(findProgram(name), join(bin, name));
  for (const [name, body] of Object.entries(scripts)) {
    const text = `#!/bin/sh\necho "${name} $*" >> "$PATH/log"\n${body}\n`;
    writeFileSync(join(bin, name), text, { mode: 0o755 });
  }
  return {
    env: { PATH: bin, FERULA_CHROMIUM: '' },
    log: () => readFileSync(join(bin, 'log'), 'utf8'),
  };
}

test('under CI a missing tool fails the run, which says what to install', async () => {
  const env = { ...bareMachine().env, CI: 'true' };
  const { code, stderr } = await run(process.execPath, [join(ROOT, 'e2e/setup/test.mjs')], { env });
  expect(code).toBe(1);
  expect(stderr).toMatch(/sudo apt-get install .*prometheus .*victoria-metrics/);
});

/** Looks for the tools on a bare machine that has apt, and gives what is still missing. */
async function provide(CI: string) {
  const { env, log } = bareMachine({
    sudo: 'shift; exec "$@"',
    'apt-get': `[ $1 = update ] || touch "$PATH/$4"; [ "$4" != prometheus ] || touch "$PATH/promtool"
      [ "$4" != prometheus-alertmanager ] || touch "$PATH/amtool"`,
    systemctl: '',
    'invoke-rc.d': '',
  });
  const program = `import { provideTools } from './e2e/setup/tools.mjs'; console.log(provideTools().length)`;
  const args = ['--input-type=module', '--eval', program];
  const { stdout } = await run(process.execPath, args, { env: { ...env, CI }, cwd: ROOT });
  return { missing: Number(stdout), log };
}

test('outside CI nothing is run as root unless that is asked for', async () => {
  const { missing, log } = await provide('');
  expect(missing).toBeGreaterThan(3);
  expect(log).toThrow('ENOENT');
});

test('under CI missing tools are installed with apt, and their services stopped', async () => {
  const { missing, log } = await provide('true');
  expect(missing).toBe(0);
  for (const server of ['prometheus', 'prometheus-alertmanager', 'victoria-metrics']) {
    expect(log()).toContain(`apt-get install -qq --no-install-recommends ${server}\n`);
    expect(log()).toMatch(new RegExp(`disable --now ${server}|${server} stop`));
  }
  expect(log()).not.toContain('promtool');
});

test('the lock file names no registry', () => {
  expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});

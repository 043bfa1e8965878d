// The scripts in this folder run before anything is installed, so they use Node alone. They talk on
// standard error, and leave standard output to `npm pack` and to the command that they start.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));

/** Runs a script's body, and turns a failure into a sentence and exit code 1. */
export async function script(body) {
  try {
    await body();
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}

/** Runs the npm that started this script, in the project's folder. True when it succeeds. */
export function npm(args, output = process.stderr) {
  const cli = process.env.npm_execpath;
  const [program, ...first] = cli?.endsWith('npm-cli.js') ? [process.execPath, cli] : ['npm'];
  // An outer `npm install --global` or `npm pack --dry-run` passes its settings down.
  const env = { ...process.env, npm_config_global: 'false', npm_config_dry_run: 'false' };
  const options = { cwd: ROOT, env, stdio: ['ignore', output, 'inherit'] };
  return spawnSync(program, [...first, ...args], options).status === 0;
}

function checkNode() {
  const least = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) < 0) {
    throw new Error(`Ferula needs Node ${least} or later, and this is ${process.versions.node}.`);
  }
}

function isInstalled([path, { version, optional }]) {
  if (path === '' || optional) return true;
  const manifest = join(path, 'package.json');
  return existsSync(join(ROOT, manifest)) && readJson(manifest).version === version;
}

/** Installs the locked packages, unless every one is there already. */
export function installPackages() {
  checkNode();
  if (Object.entries(readJson('package-lock.json').packages).every(isInstalled)) return;
  if (lstatSync(join(ROOT, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
    throw new Error(
      'Packages are missing, and node_modules is a link. Run `npm ci` where it leads.',
    );
  }
  console.error('Installing packages…');
  if (!npm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'])) {
    throw new Error('The packages could not be installed: see the messages above.');
  }
}

export function build() {
  console.error('Building…');
  for (const target of ['build:app', 'build:cli']) {
    if (!npm(['run', '--silent', target, '--', '--logLevel', 'warn'])) {
      throw new Error('The build failed: see the messages above.');
    }
  }
}

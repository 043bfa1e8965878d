// The scripts in this folder run before anything is installed, so they use Node alone. They talk on
// standard error, and leave standard output to `npm pack` and to the command that they start.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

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

/**
 * Runs the npm that started this script, in the project's folder. What it prints goes to `output`,
 * or without one is collected.
 */
export async function npm(args, output) {
  const cli = process.env.npm_execpath;
  const [program, ...first] = cli?.endsWith('npm-cli.js') ? [process.execPath, cli] : ['npm'];
  // An outer `npm install --global` or `npm pack --dry-run` passes its settings down.
  const env = { ...process.env, npm_config_global: 'false', npm_config_dry_run: 'false' };
  const stdio = ['ignore', output ?? 'pipe', output ? 'inherit' : 'pipe'];
  const child = spawn(program, [...first, ...args], { cwd: ROOT, env, stdio });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text) => (printed += text));
  }
  const [code] = await once(child, 'close');
  return { passed: code === 0, printed };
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
export async function installPackages() {
  checkNode();
  if (Object.entries(readJson('package-lock.json').packages).every(isInstalled)) return;
  if (lstatSync(join(ROOT, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
    throw new Error(
      'Packages are missing, and node_modules is a link. Run `npm ci` where it leads.',
    );
  }
  console.error('Installing packages…');
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  const { passed } = await npm(args, process.stderr);
  if (!passed) throw new Error('The packages could not be installed: see the messages above.');
}

export async function build() {
  console.error('Building…');
  // In turn: Vite allows one build at a time in a project.
  for (const target of ['build:app', 'build:cli']) {
    const args = ['run', '--silent', target, '--', '--logLevel', 'warn'];
    const { passed } = await npm(args, process.stderr);
    if (!passed) throw new Error('The build failed: see the messages above.');
  }
}

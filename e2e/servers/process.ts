import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** A server on a loopback port of its own. */
export interface RunningServer {
  /** Without a trailing slash. */
  url: string;
  pid: number;
  /** All that it has printed so far. */
  log(): string;
  /** Asks it to end, and waits until it has. */
  stop(): Promise<void>;
  /** Ends it as `kill -9` does, and waits until it has. */
  kill(): Promise<void>;
}

export interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface RunOptions extends Pick<SpawnOptions, 'cwd'> {
  input?: string | Uint8Array;
  /** Added to this process's environment. */
  env?: Record<string, string>;
}

const children = new Set<ChildProcess>();
const folders = new Set<string>();

/** A test that fails before its own clean-up must leave nothing behind. */
export function cleanUp(): void {
  for (const child of children) child.kill('SIGKILL');
  for (const folder of folders) removeFolder(folder);
}
process.on('exit', cleanUp);

/** A new empty folder, removed when this process ends at the latest. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'ferula-'));
  folders.add(folder);
  return folder;
}

export function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  folders.delete(folder);
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Asks until `probe` gives something truthy, and returns that. */
export async function waitFor<T>(
  what: string,
  probe: () => Promise<T | undefined | false> | T | undefined | false,
  timeout = 55_000,
): Promise<T> {
  const deadline = Date.now() + timeout;
  while (Date.now() < deadline) {
    const found = await probe();
    if (found) return found;
    await sleep(50);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

function launch(program: string, args: readonly string[], { input, cwd, env }: RunOptions) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  children.add(child);
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  // A program may end without reading its input.
  child.stdin.on('error', () => undefined).end(input);
  child.on('error', (error) => (output.stderr += `Cannot run ${program}: ${error.message}`));
  const finished = new Promise<Finished>((resolve) => {
    child.on('close', (code) => {
      children.delete(child);
      resolve({ code, ...output });
    });
  });
  return { child, output, finished };
}

/** Runs a program to its end. A non-zero exit is a result, not an error. */
export function run(
  program: string,
  args: readonly string[],
  options: RunOptions = {},
): Promise<Finished> {
  return launch(program, args, options).finished;
}

interface StartOptions extends RunOptions {
  /** Gives the server's URL once it is ready. */
  ready(log: string): Promise<string | undefined> | string | undefined;
  /** Removed when the server ends. */
  folder?: string;
}

export async function startServer(
  program: string,
  args: readonly string[],
  options: StartOptions,
): Promise<RunningServer> {
  const { child, output, finished } = launch(program, args, options);
  const log = () => output.stdout + output.stderr;
  const end = async (signal: NodeJS.Signals) => {
    child.kill(signal);
    await finished;
    if (options.folder) removeFolder(options.folder);
  };
  try {
    const url = await waitFor(`${program} to start`, () => {
      if (!children.has(child)) throw new Error(`${program} ended before it was ready:\n${log()}`);
      return options.ready(log());
    });
    return {
      url,
      pid: child.pid ?? 0,
      log,
      stop: () => end('SIGTERM'),
      kill: () => end('SIGKILL'),
    };
  } catch (error) {
    await end('SIGKILL');
    throw error;
  }
}

/** A `ready` for a server that says so at a path. */
export function answersAt(url: string, path: string): StartOptions['ready'] {
  return async () => {
    const response = await fetch(url + path).catch(() => undefined);
    await response?.arrayBuffer();
    return response?.ok ? url : undefined;
  };
}

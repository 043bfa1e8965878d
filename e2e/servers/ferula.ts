import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { run, startServer, type Finished, type RunningServer, type RunOptions } from './process';

/** The path of the built command. */
function builtCommand(): string {
  const path = fileURLToPath(new URL('../../dist/cli/ferula.js', import.meta.url));
  if (!existsSync(path)) throw new Error('The command is not built. Run `npm run build` first.');
  return path;
}

/** Runs the built command to its end. */
export function runFerula(args: readonly string[], options?: RunOptions): Promise<Finished> {
  return run(process.execPath, [builtCommand(), ...args], options);
}

interface RunningFerula extends RunningServer {
  /** The address that it printed, with its path and parameters. */
  printedUrl: string;
}

/** Starts `ferula serve …`, or else the app without opening a browser, on a free port. */
export async function startFerula(
  args: readonly string[] = [],
  options: RunOptions & { command?: string } = {},
): Promise<RunningFerula> {
  const { command = builtCommand() } = options;
  const quiet = args[0] === 'serve' ? [] : ['--no-open'];
  const port = args.includes('--port') ? [] : ['--port', '0'];
  const server = await startServer(process.execPath, [command, ...args, ...quiet, ...port], {
    ...options,
    ready: (log) => /^Ferula .* at (http:\S+)\n/m.exec(log)?.[1],
  });
  return { ...server, url: new URL(server.url).origin, printedUrl: server.url };
}

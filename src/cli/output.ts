import { once } from 'node:events';

/** Writes a line to standard output. Await it in a loop, so that a slow reader holds the loop up. */
export function print(line: string): Promise<void> {
  return printAll([`${line}\n`]);
}

/** Writes text of any length as it is, no faster than it is read. */
export async function printAll(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
  }
}

/** Writes a line to standard error. It may quote a file, which must not steer the terminal. */
export function note(line: string): void {
  process.stderr.write(`${line.replace(/[^\P{Cc}\t\n]/gu, '\uFFFD')}\n`);
}

/** Resolves once all that was written has left the process. */
export async function flushed(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    await new Promise((resolve) => stream.write('', resolve));
  }
}

/** A reader that has seen enough, such as `head`, is no error. A full disk is. */
export function watchPipes(errorCode: number): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit();
    note(`ferula: Cannot write the output: ${error.message}`);
    process.exit(errorCode);
  });
}

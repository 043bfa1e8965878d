import { once } from 'node:events';

/** Writes a line to standard output. Await it in a loop, so that a slow reader holds the loop up. */
export async function print(line: string): Promise<void> {
  if (!process.stdout.write(`${line}\n`)) await once(process.stdout, 'drain');
}

/** Writes a line to standard error: reports, warnings and errors. */
export function note(line: string): void {
  process.stderr.write(`${line}\n`);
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

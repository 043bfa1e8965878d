import { once } from 'node:events';

/** What could steer a terminal or turn its text around, apart from tabs and line ends. */
const CONTROL = /[^\P{Cc}\t\n]|[\p{Bidi_Control}\u2028\u2029]/gu;

/** Any output may quote a file. The escape means the same in a string of JSON or of PromQL. */
function harmless(text: string): string {
  return text.replace(
    CONTROL,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Writes a line to standard output. Await it in a loop, so that a slow reader holds the loop up. */
export function print(line: string): Promise<void> {
  return printAll([`${line}\n`]);
}

/** Writes text of any length, no faster than it is read. */
export async function printAll(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    if (!process.stdout.write(harmless(piece))) await once(process.stdout, 'drain');
  }
}

/** Writes a line to standard error. */
export function note(line: string): void {
  process.stderr.write(`${harmless(line)}\n`);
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

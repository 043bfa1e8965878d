import { createReadStream } from 'node:fs';
import { access, constants, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { usageError } from './arguments';
import { causeOf } from './system-errors';

/** A file named on the command line. Each call of `stream` reads it from the start. */
export interface LocalFile {
  name: string;
  size: number;
  modified: number;
  stream(): ReadableStream<Uint8Array<ArrayBuffer>>;
}

/** Checks every path before any work starts. `-` is standard input. */
export async function openInputFiles(paths: readonly string[]): Promise<LocalFile[]> {
  if (paths.indexOf('-') !== paths.lastIndexOf('-')) {
    throw usageError('Standard input can be read only once. Give "-" once.');
  }
  const files: LocalFile[] = [];
  for (const path of paths) {
    files.push(path === '-' ? await hold('standard input', process.stdin) : await openPath(path));
  }
  return files;
}

async function openPath(path: string): Promise<LocalFile> {
  const stats = await access(path, constants.R_OK)
    .then(() => stat(path))
    .catch((error) => {
      throw usageError(`Cannot read ${path}: ${causeOf(error)}.`);
    });
  if (stats.isDirectory()) throw usageError(`${path} is a folder. Name the files in it.`);
  const name = basename(path);
  const read = () => createReadStream(path, { highWaterMark: 1 << 20 });
  if (!stats.isFile()) return hold(name, read());
  return { name, size: stats.size, modified: stats.mtimeMs, stream: () => toWebStream(read()) };
}

/** A pipe can be read only once, and an import may read its start twice. */
async function hold(name: string, pipe: Readable): Promise<LocalFile> {
  const chunks: Uint8Array[] = await pipe.toArray();
  const size = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  return { name, size, modified: Date.now(), stream: () => toWebStream(Readable.from(chunks)) };
}

/** `Readable.toWeb` counts chunks against a limit in bytes, so it would read a whole file ahead. */
function toWebStream(source: Readable): ReadableStream<Uint8Array<ArrayBuffer>> {
  const chunks = source[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    },
    cancel: () => void source.destroy(),
  });
}

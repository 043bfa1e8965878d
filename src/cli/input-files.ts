import { accessSync, closeSync, constants, createReadStream, existsSync } from 'node:fs';
import { openSync, readSync, statSync, type Stats } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { readText } from '../../workers/ingest/text/read-text';
import type { InputFile } from '../../workers/model/import-report';
import { usageError } from './arguments';
import { note } from './output';
import { causeOf } from './system-errors';

const NAME_ORDER = new Intl.Collator('en', { numeric: true });

/** A file named on the command line. Each call of `stream` reads it from the start. */
export interface LocalFile extends InputFile {
  /** As it was typed, or under the folder that was. */
  path: string;
  modified: number;
  stream(): ReadableStream<Uint8Array<ArrayBuffer>>;
}

/** Checks every path before any work starts. `-` is standard input; a folder gives its files. */
export async function openInputFiles(paths: readonly string[]): Promise<LocalFile[]> {
  if (paths.indexOf('-') !== paths.lastIndexOf('-')) {
    throw usageError('Standard input can be read only once. Give "-" once.');
  }
  const opened: LocalFile[][] = [];
  const lastByName = new Map(paths.map((path) => [basename(path), path]));
  const ambiguous = new Set(
    paths.filter((path) => lastByName.get(basename(path)) !== path).map((path) => basename(path)),
  );
  for (const path of paths) {
    // Files of one name in two folders must be told apart in a report.
    const name = basename(resolve(path));
    opened.push(await openPath(path, ambiguous.has(name) ? path : name));
  }
  return opened.flat();
}

/** The whole of a file that a person wrote, such as a script or a list of queries. */
export async function textOf(file: LocalFile): Promise<string> {
  const text = await readText(file, { onRecoded: () => noteRecoded(file) });
  if (text.includes('\0')) throw usageError(`${file.name} is not text. Check the path.`);
  return text;
}

export function noteRecoded({ path }: LocalFile): void {
  note(`${path} is not UTF-8, and was read as Windows-1252.`);
}

async function openPath(path: string, name: string): Promise<LocalFile[]> {
  // As a path, standard input cannot be opened when it is a socket.
  if (path === '-' || path === '/dev/stdin')
    return [await hold(path, 'standard input', process.stdin)];
  const stats = statReadable(path);
  if (stats.isFile()) return [fileAt(path, name, stats)];
  if (!stats.isDirectory()) return [await hold(path, name, read(path))];
  const files = await filesUnder(path, name);
  if (files.length === 0) throw usageError(`The folder ${path} holds no files.`);
  return files;
}

/** In the order that the page reads a dropped folder, and like it without the hidden files. */
async function filesUnder(folder: string, name: string): Promise<LocalFile[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(cannotRead(folder));
  const files: LocalFile[][] = [];
  for (const entry of entries.filter((entry) => !/^\.|^lost\+found$/.test(entry.name))) {
    const [path, inner] = [join(folder, entry.name), `${name}/${entry.name}`];
    // A running server removes files at any time.
    if (!entry.isSymbolicLink() && !existsSync(path)) continue;
    const stats = statReadable(path);
    // A link to a folder may lead in a circle. Only that to a server's log, often on another disk, is followed.
    const isLog = /^w[ab]l$/.test(entry.name) && !/\/w[ab]l(?:\/|$)/.test(name);
    if (isLog ? stats.isDirectory() : entry.isDirectory())
      files.push(await filesUnder(path, inner));
    else if (stats.isFile()) files.push([fileAt(path, inner, stats)]);
  }
  return files.flat().sort((a, b) => NAME_ORDER.compare(a.name, b.name));
}

function statReadable(path: string): Stats {
  try {
    accessSync(path, constants.R_OK);
    return statSync(path);
  } catch (error) {
    return cannotRead(path)(error);
  }
}

const cannotRead = (path: string) => (error: unknown) => {
  throw usageError(`Cannot read ${path}: ${causeOf(error)}.`);
};

/** Each read takes a new buffer, which for a small file should be small too. */
const read = (path: string, size = 0) =>
  createReadStream(path, { highWaterMark: Math.min(size || Infinity, 1 << 20) });

function fileAt(path: string, name: string, { size, mtimeMs }: Stats): LocalFile {
  const slice = (start: number, end: number) => ({
    async arrayBuffer() {
      const descriptor = openSync(path, 'r');
      try {
        return readAt(descriptor, start, end);
      } finally {
        closeSync(descriptor);
      }
    },
  });
  return {
    name,
    path,
    size,
    modified: mtimeMs,
    stream: () => toWebStream(read(path, size)),
    slice,
  };
}

/** It blocks: for a folder of small files, a turn through the thread pool costs more than a read. */
export function readAt(descriptor: number, start: number, end: number): ArrayBuffer {
  const bytes = new Uint8Array(end - start);
  for (let at = 0; at < bytes.length;) {
    const bytesRead = readSync(descriptor, bytes, at, bytes.length - at, start + at);
    if (bytesRead === 0) throw new Error('it has become shorter');
    at += bytesRead;
  }
  return bytes.buffer;
}

/** A pipe can be read only once, and an import may read its start twice. */
async function hold(path: string, name: string, pipe: Readable): Promise<LocalFile> {
  const chunks: Uint8Array[] = await pipe.toArray();
  const size = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  return {
    name,
    path,
    size,
    modified: Date.now(),
    stream: () => toWebStream(Readable.from(chunks)),
  };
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

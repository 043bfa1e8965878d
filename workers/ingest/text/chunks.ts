import { FerulaError, messageOf } from '../../model/errors';
import type { InputFile } from '../../model/import-report';

/** Bytes in order. Each chunk is valid only until the next is asked for. */
export type Chunks = AsyncGenerator<Uint8Array, void>;

const READ_BYTES = 2 ** 21;

export async function* readChunks(file: InputFile): Chunks {
  if (file.held) return yield file.held;
  try {
    const stream = file.stream();
    const reader = openByob(stream);
    yield* reader ? readInto(reader) : readPlainly(stream.getReader());
  } catch (error) {
    throw unreadable(error);
  }
}

export function unreadable(error: unknown): FerulaError {
  if (error instanceof FerulaError) return error;
  return new FerulaError(
    'input',
    `The file could not be read (${messageOf(error)}). If it was moved or changed, choose it again.`,
  );
}

/** It reads nothing ahead, so each chunk is valid for as long as `chunks` promises. */
export function streamOf(chunks: Chunks): ReadableStream<Uint8Array> {
  async function pull(controller: ReadableStreamDefaultController<Uint8Array>) {
    const { done, value } = await chunks.next();
    if (done) controller.close();
    else controller.enqueue(value);
  }
  const cancel = async () => void (await chunks.return());
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
}

function openByob(stream: ReadableStream<Uint8Array>): ReadableStreamBYOBReader | undefined {
  try {
    return stream.getReader({ mode: 'byob' });
  } catch {
    return undefined; // Not a byte stream, and there is no other way to ask.
  }
}

/** Chromium collects a BYOB reader that only its own pending read refers to, and the read never ends. */
const readersInUse = new Set<ReadableStreamBYOBReader>();

/** Fast path: one buffer serves every read. */
async function* readInto(reader: ReadableStreamBYOBReader): Chunks {
  readersInUse.add(reader);
  try {
    let buffer = new ArrayBuffer(READ_BYTES);
    for (;;) {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) return;
      yield value;
      buffer = value.buffer;
    }
  } finally {
    await reader.cancel().finally(() => readersInUse.delete(reader));
  }
}

async function* readPlainly(reader: ReadableStreamDefaultReader<Uint8Array>): Chunks {
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
  } finally {
    await reader.cancel();
  }
}

/** Copies out the first `length` bytes, or all where there are fewer, and gives every chunk back. */
export async function peek(chunks: Chunks, length: number): Promise<[Uint8Array, Chunks]> {
  const start = new Uint8Array(length);
  let filled = 0;
  let rest: Uint8Array = new Uint8Array(0);
  while (filled < length) {
    const { done, value } = await chunks.next();
    if (done) break;
    const taken = value.subarray(0, length - filled);
    start.set(taken, filled);
    filled += taken.length;
    // An empty view is no use either once the next read has taken its buffer.
    if (filled === length) rest = value.subarray(taken.length);
  }
  async function* replay(): Chunks {
    try {
      yield start.subarray(0, filled);
      yield rest;
      yield* chunks;
    } finally {
      await chunks.return();
    }
  }
  return [start.subarray(0, filled), replay()];
}

/** Cuts chunks down, so that work on one is short. Drops empty ones. */
export async function* inPieces(chunks: Chunks, size: number): Chunks {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += size) yield chunk.subarray(at, at + size);
  }
}

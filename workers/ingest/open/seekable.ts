import type { InputFile } from '../../model/import-report';
import { unreadable } from '../text/chunks';

/** A file that can be read at any offset. Its `size` is exact. */
export type Seekable = InputFile & Required<Pick<InputFile, 'slice'>>;

const WINDOW_BYTES = 2 ** 20;

export const isSeekable = (file: InputFile): file is Seekable => file.slice !== undefined;

/** The bytes from `start` up to `end`, or to the file's end, in a buffer of their own. */
export async function readRange(file: Seekable, start: number, end: number) {
  const to = Math.min(end, file.size);
  if (start >= to) return new Uint8Array(0);
  try {
    return new Uint8Array(await file.slice(start, to).arrayBuffer());
  } catch (error) {
    throw unreadable(error);
  }
}

/** `read` is asked only for ranges within the file, and gives a buffer that is not used again. */
export function seekableFile(
  name: string,
  size: number,
  read: (start: number, end: number) => Promise<Uint8Array<ArrayBuffer>>,
): Seekable {
  function stream() {
    let at = 0;
    return new ReadableStream<Uint8Array>({
      async pull(controller) {
        if (at >= size) return controller.close();
        const start = at;
        at = Math.min(size, at + WINDOW_BYTES);
        controller.enqueue(await read(start, at));
      },
    });
  }
  const slice = (start: number, end: number) => ({
    arrayBuffer: async () => (await read(start, end)).buffer,
  });
  return { name, size, stream, slice };
}

export function fileOfBytes(name: string, bytes: Uint8Array): Seekable {
  const file = seekableFile(name, bytes.length, async (start, end) => bytes.slice(start, end));
  return { ...file, held: bytes };
}

/** Serves many small reads that move forward through a file from few large ones. */
export class FileWindow {
  private start = 0;
  private bytes = new Uint8Array(0);

  constructor(
    readonly file: Seekable,
    private readonly span = WINDOW_BYTES,
  ) {}

  /** As `read`, if that needs no waiting. A hot loop asks this first. */
  held(at: number, length: number): Uint8Array | undefined {
    const from = at - this.start;
    const to = Math.min(at + length, this.file.size) - this.start;
    return from >= 0 && to <= this.bytes.length ? this.bytes.subarray(from, to) : undefined;
  }

  /** A view that never changes. It is short only where the file ends, so any length is safe to ask for. */
  async read(at: number, length: number): Promise<Uint8Array> {
    const held = this.held(at, length);
    if (held) return held;
    const bytes = await readRange(this.file, at, at + Math.max(length, this.span));
    [this.start, this.bytes] = [at, bytes];
    return bytes.subarray(0, length);
  }

  /** A stretch of the file as a file of its own, without copying it. It is cut short if the file is. */
  section(name: string, at: number, length: number): Seekable {
    const size = Math.max(0, Math.min(length, this.file.size - at));
    const section = seekableFile(name, size, async (start, end) =>
      end - start < this.span / 4
        ? (await this.read(at + start, end - start)).slice()
        : readRange(this.file, at + start, at + end),
    );
    return size < length ? { ...section, isCutShort: true } : section;
  }
}

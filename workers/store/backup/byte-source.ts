import type { InputFile } from '../../model/import-report';

/** Reads a file in pieces of the sizes asked for. */
export class ByteSource {
  private readonly reader: ReadableStreamDefaultReader<Uint8Array>;
  private rest: Uint8Array = new Uint8Array(0);

  private constructor(file: InputFile) {
    this.reader = file.stream().getReader();
  }

  /** Lets go of the file when `work` ends, however much it read. */
  static async open<T>(file: InputFile, work: (source: ByteSource) => Promise<T>): Promise<T> {
    const source = new ByteSource(file);
    try {
      return await work(source);
    } finally {
      void source.reader.cancel().catch(() => undefined);
    }
  }

  /** The next bytes, in a buffer of their own. Fewer only at the end of the file. */
  async take(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length;) {
      if (this.rest.length === 0) {
        const { done, value } = await this.reader.read();
        if (done) return bytes.subarray(0, filled);
        this.rest = value;
      }
      const piece = this.rest.subarray(0, length - filled);
      bytes.set(piece, filled);
      filled += piece.length;
      this.rest = this.rest.subarray(piece.length);
    }
    return bytes;
  }
}

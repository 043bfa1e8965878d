import { FerulaError, messageOf } from './errors';

/** A file that is read from a URL as it is needed. Its fields survive a structured clone. */
export class ServedFile {
  constructor(
    readonly name: string,
    readonly size: number,
    readonly servedAt: string,
    readonly hasRanges = false,
  ) {}

  get slice() {
    if (!this.hasRanges) return undefined;
    return (start: number, end: number) => ({
      arrayBuffer: () =>
        this.request({ Range: `bytes=${start}-${end - 1}` })
          .then((body) => new Response(body).arrayBuffer())
          .catch((error: unknown) => this.fail(error)),
    });
  }

  /** Gives a clone its method back, and leaves any other value as it is. */
  static revive(value: unknown): unknown {
    if (typeof value !== 'object' || value === null || !('servedAt' in value)) return value;
    const { name, size, servedAt, hasRanges } = value as ServedFile;
    return new ServedFile(name, size, servedAt, hasRanges);
  }

  stream(): ReadableStream<Uint8Array<ArrayBuffer>> {
    let body: ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>> | undefined;
    const pull = async (controller: ReadableStreamDefaultController) => {
      body ??= (await this.request()).getReader();
      const { done, value } = await body.read();
      if (done) controller.close();
      else controller.enqueue(value);
    };
    return new ReadableStream({
      pull: (controller) => pull(controller).catch((error: unknown) => this.fail(error)),
      cancel: () => body?.cancel(),
    });
  }

  private async request(headers?: Record<string, string>) {
    const response = await fetch(this.servedAt, { cache: 'no-store', headers });
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    return response.body;
  }

  private fail(error: unknown): never {
    const remedy = 'Run ferula again, or drop the file on the page.';
    throw new FerulaError(
      'input',
      `${this.name} could not be read (${messageOf(error)}). ${remedy}`,
    );
  }
}

import { FerulaError, messageOf } from './errors';

/** A file that is read from a URL as it is needed. Its fields survive a structured clone. */
export class ServedFile {
  constructor(
    readonly name: string,
    readonly size: number,
    readonly servedAt: string,
  ) {}

  /** Gives a clone its method back, and leaves any other value as it is. */
  static revive(value: unknown): unknown {
    if (typeof value !== 'object' || value === null || !('servedAt' in value)) return value;
    const { name, size, servedAt } = value as ServedFile;
    return new ServedFile(name, size, servedAt);
  }

  stream(): ReadableStream<Uint8Array<ArrayBuffer>> {
    let body: ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>> | undefined;
    const pull = async (controller: ReadableStreamDefaultController) => {
      body ??= await this.request();
      const { done, value } = await body.read();
      if (done) controller.close();
      else controller.enqueue(value);
    };
    return new ReadableStream({
      pull: (controller) =>
        pull(controller).catch((error: unknown) => {
          const remedy = 'Run ferula again, or drop the file on the page.';
          const message = `${this.name} could not be read (${messageOf(error)}). ${remedy}`;
          throw new FerulaError('input', message);
        }),
      cancel: () => body?.cancel(),
    });
  }

  private async request() {
    const response = await fetch(this.servedAt, { cache: 'no-store' });
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    return response.body.getReader();
  }
}

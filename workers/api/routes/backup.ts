import { invalidParameter } from '../parameters';
import type { Call, Route } from '../route';

/** Nothing is freed on the disk while a backup is sent, so a client that stops reading is given up. */
const STALL_MS = 60_000;

export const BACKUP_ROUTE: Route = {
  methods: ['POST'],
  paths: ['/debug/ctrl'],
  async answer(call) {
    const incremental = readIsIncremental(call);
    const body = await streamOf((sink) => call.engine.backup({ incremental }, sink, call.task));
    const stamp = new Date().toISOString().slice(0, 19).replace('T', '-').replaceAll(':', '');
    const name = `ferula-${stamp}-${incremental ? 'incremental' : 'full'}.ferula`;
    return new Response(body, {
      headers: {
        'Content-Type': 'application/octet-stream',
        'Content-Disposition': `attachment; filename="${name}"`,
      },
    });
  },
};

function readIsIncremental({ parameters }: Call): boolean {
  if (parameters.text('mod') !== 'backup') throw invalidParameter('mod', 'it must be backup');
  if (parameters.text('backupPath') !== undefined) {
    throw invalidParameter('backupPath', 'the backup is the answer; leave this out and save that');
  }
  const isInc = parameters.text('isInc') ?? 'false';
  if (isInc !== 'true' && isInc !== 'false') throw invalidParameter('isInc', 'give true or false');
  return isInc === 'true';
}

/**
 * Resolves at the first bytes, so that a refusal can still have its status. The stream ends only
 * after `write` has, so an increment asked for straight after a full backup finds its base.
 */
async function streamOf(write: (sink: WritableStream<Uint8Array>) => Promise<unknown>) {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  // A failure aborts the sink, and so arrives through the reader.
  const written = write(writable).catch(() => undefined);
  const reader = readable.getReader();
  const first = await reader.read();
  let stall: ReturnType<typeof setTimeout> | undefined;
  return new ReadableStream<Uint8Array>({
    start: (controller) => first.value && controller.enqueue(first.value),
    async pull(controller) {
      clearTimeout(stall);
      const { done, value } = await reader.read();
      if (done) return written.then(() => controller.close());
      controller.enqueue(value);
      stall = setTimeout(() => {
        controller.error(new Error('The client stopped reading.'));
        void reader.cancel().catch(() => undefined);
      }, STALL_MS);
    },
    cancel() {
      clearTimeout(stall);
      return reader.cancel();
    },
  });
}

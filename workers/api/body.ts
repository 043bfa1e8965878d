import { gunzip, isGzip } from '../ingest/open/gzip';
import { concatBytes } from '../model/bytes';
import { isKind } from '../model/errors';
import { Pacer } from '../model/task';
import { HttpError } from './failures';

const MIB = 2 ** 20;
export const MAX_BODY_BYTES = 32 * MIB;
export const MAX_DECOMPRESSED_BYTES = 128 * MIB;

const tooLarge = (limit: number, when: string) =>
  new HttpError(413, `The body is larger than ${limit / MIB} MiB ${when}. Send less at a time.`);

/** The body as it was sent. Reading stops at the limit. */
export async function readBody(request: Request): Promise<Uint8Array<ArrayBuffer>> {
  const refusal = () => tooLarge(MAX_BODY_BYTES, 'as sent');
  if (Number(request.headers.get('Content-Length')) > MAX_BODY_BYTES) throw refusal();
  // Canceling the stream would close the connection before the refusal is sent.
  const chunks = request.body?.values({ preventCancel: true }) ?? [];
  return gather(chunks, MAX_BODY_BYTES, refusal, request.signal);
}

/** A body of text, which may be gzipped. */
export async function readTextBody(request: Request): Promise<Uint8Array> {
  const encoding = request.headers.get('Content-Encoding')?.toLowerCase() ?? 'identity';
  if (encoding !== 'gzip' && encoding !== 'identity') {
    throw new HttpError(415, `The encoding "${encoding}" is not supported. Use gzip, or none.`);
  }
  const body = await readBody(request);
  if (!isGzip(body)) return body;
  const text = await inflate(body, request.signal);
  // The reader of lines would decompress it again, past this limit.
  if (isGzip(text)) throw new HttpError(415, 'The body is gzipped twice. Compress it once.');
  return text;
}

function inflate(body: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
  async function* whole() {
    yield body;
  }
  const chunks = gunzip(whole(), () => {
    throw new HttpError(400, 'The gzip data is cut short. Send the body again.');
  });
  const refusal = () => tooLarge(MAX_DECOMPRESSED_BYTES, 'once decompressed');
  return gather(chunks, MAX_DECOMPRESSED_BYTES, refusal, signal).catch((error) => {
    throw isKind(error, 'limit') ? new HttpError(413, error.message) : error;
  });
}

async function gather(
  source: AsyncIterable<Uint8Array> | Uint8Array[],
  limit: number,
  refusal: () => Error,
  signal: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>> {
  const pacer = new Pacer(signal);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of source) {
    size += chunk.length;
    if (size > limit) throw refusal();
    chunks.push(chunk);
    if (pacer.due()) await pacer.pause();
  }
  return concatBytes(chunks);
}

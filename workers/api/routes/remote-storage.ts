import { isKind } from '../../model/errors';
import { decodeReadRequest, encodeReadResponse, READ_HEADERS } from '../../remote/wire/read';
import { decodeWriteRequest } from '../../remote/wire/write';
import { MAX_DECOMPRESSED_BYTES, readBody } from '../body';
import { HttpError } from '../failures';
import { noContent } from '../responses';
import type { Route } from '../route';

export const REMOTE_STORAGE_ROUTES: Route[] = [
  {
    methods: ['POST'],
    paths: ['/write', '/prom/write'],
    writes: true,
    rawBody: true,
    async answer({ engine, request, source, task }) {
      checkWriteVersion(request.headers);
      const write = await readMessage(request, decodeWriteRequest);
      await engine.writeSeries({ db: source.db, ...write }, task);
      return noContent();
    },
  },
  {
    methods: ['POST'],
    paths: ['/read', '/prom/read'],
    rawBody: true,
    async answer({ engine, request, source, task }) {
      const { queries, acceptsSamples } = await readMessage(request, decodeReadRequest);
      if (!acceptsSamples) {
        throw new HttpError(400, 'Streamed chunks are not supported. Accept the type SAMPLES.');
      }
      const results = await engine.readSeries({ ...source, queries }, task);
      return new Response(encodeReadResponse(results), { headers: READ_HEADERS });
    },
  },
];

/** A 2.0 message read as 1.0 would seem empty. A 415 has the sender fall back. */
function checkWriteVersion(headers: Headers): void {
  const message = /\bproto="?([^";\s]*)/i.exec(headers.get('Content-Type') ?? '')?.[1];
  const version = headers.get('X-Prometheus-Remote-Write-Version') ?? '0.1.0';
  if (message ? message === 'prometheus.WriteRequest' : parseInt(version) !== 2) return;
  throw new HttpError(415, 'Only remote write 1.0 is supported. Send prometheus.WriteRequest.');
}

/** The headers may be left out, as a browser's `no-cors` request must leave them. */
async function readMessage<T>(
  request: Request,
  decode: (body: Uint8Array, maxBytes: number) => T,
): Promise<T> {
  const encoding = request.headers.get('Content-Encoding') ?? 'snappy';
  if (encoding.toLowerCase() !== 'snappy') {
    throw new HttpError(415, `The encoding "${encoding}" is not supported. Use snappy.`);
  }
  const body = await readBody(request);
  try {
    return decode(body, MAX_DECOMPRESSED_BYTES);
  } catch (error) {
    throw isKind(error, 'limit') ? new HttpError(413, error.message) : error;
  }
}

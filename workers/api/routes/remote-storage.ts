import { MAX_LINE_BYTES, MAX_TAGS } from '../../ingest/limits';
import { MAX_TIME, TIME_RANGE_CAUSE } from '../../ingest/scan/timestamp';
import { formatCount, plural } from '../../model/counts';
import { isKind } from '../../model/errors';
import { labelValue, METRIC_NAME, type Labels } from '../../model/labels';
import { quote } from '../../model/quoting';
import type { RawSeries } from '../../model/scan';
import { samplesWithin } from '../../remote/raw-samples';
import { decodeReadRequest, encodeReadResponse, READ_HEADERS } from '../../remote/wire/read';
import { decodeWriteRequest } from '../../remote/wire/write';
import { decodeWriteRequestV2 } from '../../remote/wire/write-v2';
import { MAX_DECOMPRESSED_BYTES, readBody } from '../body';
import { HttpError } from '../failures';
import { noContent } from '../responses';
import type { Call, Route } from '../route';

const [MESSAGE_V1, MESSAGE_V2] = ['prometheus.WriteRequest', 'io.prometheus.write.v2.Request'];
const WRITE_DECODERS = new Map([
  [MESSAGE_V1, decodeWriteRequest],
  [MESSAGE_V2, decodeWriteRequestV2],
]);

const STORABLE = { start: -MAX_TIME, end: MAX_TIME };

export const REMOTE_STORAGE_ROUTES: Route[] = [
  {
    methods: ['POST'],
    paths: ['/write', '/prom/write'],
    writes: true,
    rawBody: true,
    answer: write,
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

/** A sender never repeats a request that got a 400, so what is sound in it is stored first. */
async function write({ engine, request, source, task }: Call): Promise<Response> {
  const { series: sent, metadata } = await readMessage(request, decoderFor(request.headers));
  const { series, fault } = storable(sent);
  await engine.writeSeries({ db: source.db, series, metadata }, task);

  const { all, histograms } = countSamples(series);
  const headers = {
    'X-Prometheus-Remote-Write-Samples-Written': String(all - histograms),
    'X-Prometheus-Remote-Write-Histograms-Written': String(histograms),
    'X-Prometheus-Remote-Write-Exemplars-Written': '0',
  };
  if (!fault) return noContent(headers);
  const counts = `stored ${plural(all, 'sample')} and skipped ${formatCount(countSamples(sent).all - all)}`;
  throw new HttpError(400, `${all > 0 ? 'partial write: ' : ''}${counts}; ${fault}`, headers);
}

/** Either version read as the other would seem empty, so the headers decide. */
function decoderFor(headers: Headers) {
  const named = /\bproto="?([^";\s]*)/i.exec(headers.get('Content-Type') ?? '')?.[1];
  const version = parseInt(headers.get('X-Prometheus-Remote-Write-Version') ?? '');
  const decode = WRITE_DECODERS.get(named ?? (version === 2 ? MESSAGE_V2 : MESSAGE_V1));
  if (decode) return decode;
  throw new HttpError(415, `That message is not supported. Send ${MESSAGE_V1} or ${MESSAGE_V2}.`);
}

/** Leaves out what line protocol would refuse too, and describes the first such fault. */
function storable(sent: readonly RawSeries[]): { series: RawSeries[]; fault?: string } {
  const series: RawSeries[] = [];
  let fault: string | undefined;
  for (const one of sent) {
    const { labels, samples } = one;
    const { times } = samples;
    const ofLabels = faultOfLabels(labels);
    const isOutside = times[0] < STORABLE.start || times[times.length - 1] > STORABLE.end;
    if (!ofLabels)
      series.push(isOutside ? { labels, samples: samplesWithin(samples, STORABLE) } : one);
    if (!ofLabels && !isOutside) continue;
    const name = quote(labelValue(labels, METRIC_NAME).slice(0, 200));
    fault ??= `in ${name}: ${ofLabels ?? `${TIME_RANGE_CAUSE} Remote write takes milliseconds.`}`;
  }
  return { series, fault };
}

function faultOfLabels(labels: Labels): string | undefined {
  let [count, length] = [0, 0];
  for (const name in labels) {
    if (name !== METRIC_NAME) count++;
    length += name.length + labels[name].length;
  }
  if (count > MAX_TAGS)
    return `The series has more than the limit of ${formatCount(MAX_TAGS)} labels.`;
  if (length <= MAX_LINE_BYTES) return undefined;
  return `The labels are longer than the limit of ${MAX_LINE_BYTES / 2 ** 20} MiB.`;
}

function countSamples(series: readonly RawSeries[]) {
  let [all, histograms] = [0, 0];
  for (const { samples } of series) {
    all += samples.times.length;
    histograms += samples.histograms?.filter(Boolean).length ?? 0;
  }
  return { all, histograms };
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

import type { PbfReader } from 'pbf';
import type { RawSeries } from '../../model/scan';
import type { MetricMetadata } from '../../model/source';
import { Budget } from './budget';
import {
  decodeBody,
  encodeBody,
  malformed,
  MAX_MESSAGE_BYTES,
  readMessage,
  writeMessage,
} from './message';
import { readTimeSeries, writeTimeSeries } from './time-series';

export interface WriteRequest {
  series: RawSeries[];
  metadata: MetricMetadata[];
}

export const WRITE_HEADERS = {
  'Content-Type': 'application/x-protobuf',
  'Content-Encoding': 'snappy',
  'X-Prometheus-Remote-Write-Version': '0.1.0',
};

export const METRIC_TYPES =
  'unknown counter gauge histogram gaugehistogram summary info stateset'.split(' ');

export function encodeWriteRequest({ series, metadata }: WriteRequest): Uint8Array<ArrayBuffer> {
  return encodeBody((pbf) => {
    for (const one of series) writeTimeSeries(pbf, 1, one);
    for (const { type, metric, help, unit } of metadata) {
      writeMessage(pbf, 3, () => {
        pbf.writeVarintField(1, Math.max(0, METRIC_TYPES.indexOf(type)));
        pbf.writeStringField(2, metric);
        pbf.writeStringField(4, help);
        pbf.writeStringField(5, unit);
      });
    }
  });
}

/**
 * Remote write 1.0, without its exemplars. Throws an `input` error for bytes that are not a request,
 * and `limit` past `maxBytes` or the `Budget`.
 */
export function decodeWriteRequest(body: Uint8Array, maxBytes = MAX_MESSAGE_BYTES): WriteRequest {
  const request: WriteRequest = { series: [], metadata: [] };
  const budget = new Budget();
  decodeBody(body, maxBytes, (field, pbf) => {
    if (field === 1) request.series.push(readTimeSeries(pbf, budget));
    else if (field === 3) {
      budget.spend('series');
      request.metadata.push(readMetadata(pbf));
    } else if (field === 5)
      throw malformed('it is remote write 2.0, and its Content-Type does not say so');
  });
  return request;
}

function readMetadata(pbf: PbfReader): MetricMetadata {
  const entry = { metric: '', type: METRIC_TYPES[0], help: '', unit: '' };
  readMessage(pbf, (field) => {
    if (field === 1) entry.type = METRIC_TYPES[pbf.readVarint()] ?? METRIC_TYPES[0];
    else if (field === 2) entry.metric = pbf.readString();
    else if (field === 4) entry.help = pbf.readString();
    else if (field === 5) entry.unit = pbf.readString();
  });
  return entry;
}

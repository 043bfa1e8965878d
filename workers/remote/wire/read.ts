import type { PbfReader } from 'pbf';
import type { RawSeries } from '../../model/scan';
import type { TimeRange } from '../../model/time';
import { Budget } from './budget';
import {
  decodeBody,
  encodeBody,
  lengthAhead,
  malformed,
  MAX_MESSAGE_BYTES,
  readMessage,
  writeMessage,
} from './message';
import { readTimeSeries, writeTimeSeries } from './time-series';

const OPERATORS = ['=', '!=', '=~', '!~'] as const;
const SAMPLES_RESPONSE = 0;

export interface ReadMatcher {
  name: string;
  op: (typeof OPERATORS)[number];
  value: string;
}

export interface ReadQuery extends TimeRange {
  matchers: readonly ReadMatcher[];
}

interface ReadRequest {
  queries: ReadQuery[];
  /** False when the client takes only streamed chunks, which these codecs do not write. */
  acceptsSamples: boolean;
}

export const READ_HEADERS = {
  'Content-Type': 'application/x-protobuf',
  'Content-Encoding': 'snappy',
  'X-Prometheus-Remote-Read-Version': '0.1.0',
};

export function encodeReadRequest(queries: readonly ReadQuery[]): Uint8Array<ArrayBuffer> {
  return encodeBody((pbf) => {
    for (const { start, end, matchers } of queries) {
      writeMessage(pbf, 1, () => {
        pbf.writeVarintField(1, start);
        pbf.writeVarintField(2, end);
        for (const { op, name, value } of matchers) {
          writeMessage(pbf, 3, () => {
            pbf.writeVarintField(1, OPERATORS.indexOf(op));
            pbf.writeStringField(2, name);
            pbf.writeStringField(3, value);
          });
        }
      });
    }
  });
}

export function decodeReadRequest(body: Uint8Array, maxBytes = MAX_MESSAGE_BYTES): ReadRequest {
  const queries: ReadQuery[] = [];
  const accepted: number[] = [];
  const budget = new Budget();
  decodeBody(body, maxBytes, (field, pbf) => {
    if (field === 1) queries.push(readQuery(pbf, budget));
    else if (field === 2) {
      budget.spend('matchers', lengthAhead(pbf));
      pbf.readPackedVarint(accepted);
    }
  });
  return { queries, acceptsSamples: accepted.length === 0 || accepted.includes(SAMPLES_RESPONSE) };
}

function readQuery(pbf: PbfReader, budget: Budget): ReadQuery {
  budget.spend('queries');
  const query = { start: 0, end: 0, matchers: [] as ReadMatcher[] };
  readMessage(pbf, (field) => {
    if (field === 1) query.start = pbf.readVarint(true);
    else if (field === 2) query.end = pbf.readVarint(true);
    else if (field === 3) query.matchers.push(readMatcher(pbf, budget));
  });
  return query;
}

function readMatcher(pbf: PbfReader, budget: Budget): ReadMatcher {
  budget.spend('matchers');
  let [type, name, value] = [0, '', ''];
  readMessage(pbf, (field) => {
    if (field === 1) type = pbf.readVarint();
    else if (field === 2) name = pbf.readString();
    else if (field === 3) value = pbf.readString();
  });
  if (type >= OPERATORS.length) throw malformed(`a matcher has the unknown type ${type}`);
  return { name, op: OPERATORS[type], value };
}

/** One list of series for each query of the request, in its order. */
export function encodeReadResponse(
  results: readonly (readonly RawSeries[])[],
): Uint8Array<ArrayBuffer> {
  return encodeBody((pbf) => {
    for (const result of results) {
      writeMessage(pbf, 1, () => result.forEach((series) => writeTimeSeries(pbf, 1, series)));
    }
  });
}

export function decodeReadResponse(body: Uint8Array, maxBytes = MAX_MESSAGE_BYTES): RawSeries[][] {
  const results: RawSeries[][] = [];
  decodeBody(body, maxBytes, (field, pbf) => {
    if (field !== 1) return;
    const result: RawSeries[] = [];
    readMessage(pbf, (inner) => {
      if (inner === 1) result.push(readTimeSeries(pbf));
    });
    results.push(result);
  });
  return results;
}

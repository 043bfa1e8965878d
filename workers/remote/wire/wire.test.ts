import fc from 'fast-check';
import snappy from 'snappyjs';
import { describe, expect, it } from 'vitest';
import { FerulaError } from '../../model/errors';
import type { Histogram } from '../../model/histogram/histogram';
import type { RawSeries } from '../../model/scan';
import {
  decodeReadRequest,
  decodeReadResponse,
  encodeReadRequest,
  encodeReadResponse,
} from './read';
import { decodeWriteRequest, encodeWriteRequest } from './write';

const floats = (times: number[], values: number[]): RawSeries => ({
  labels: { __name__: 'up', zone: 'Zürich' },
  samples: { times: new Float64Array(times), values: new Float64Array(values) },
});
const encode = (...series: RawSeries[]) => encodeWriteRequest({ series, metadata: [] });
const roundTrip = (series: RawSeries) => decodeWriteRequest(encode(series)).series[0];

const histogram: Histogram = {
  schema: -1,
  count: 12,
  sum: -3.5,
  zeroThreshold: 0.001,
  zeroCount: 2,
  positive: { indexes: [-2, -1, 4], counts: [5, 1, 3] },
  negative: { indexes: [0], counts: [1] },
  customValues: [],
  hint: 'gauge',
};

describe('remote write', () => {
  it('keeps floats, times before 1970 and metadata', () => {
    const request = {
      series: [floats([-5000, 0, 1.7e12, 1.8e12], [-0, NaN, Infinity, 0.1])],
      metadata: [{ metric: 'up', type: 'gauge', help: 'Is it up?', unit: '' }],
    };
    expect(decodeWriteRequest(encodeWriteRequest(request))).toEqual(request);
  });

  it('writes a staleness marker as its exact bits, and tells it from NaN', () => {
    const series = floats([1, 2], [NaN, 0]);
    series.samples.stale = Uint8Array.of(0, 1);
    expect(snappy.uncompress(encode(series)).join()).toContain('9,2,0,0,0,0,0,240,127');
    expect(roundTrip(series)).toEqual(series);
  });

  it.each<Histogram>([
    histogram,
    { ...histogram, count: 12.5, zeroCount: 2.5 },
    {
      ...histogram,
      schema: -53,
      positive: { indexes: [0, 2], counts: [1, 2] },
      customValues: [1, 5],
    },
  ])('keeps a native histogram between floats', (one) => {
    const series = floats([1, 2, 3], [7, 0, 8]);
    series.samples.histograms = [undefined, one, undefined];
    expect(roundTrip(series)).toEqual(series);
  });

  it('orders samples, and keeps the later of two at one time', () => {
    expect(roundTrip(floats([3, 1, 3], [1, 2, 3]))).toEqual(floats([1, 3], [2, 3]));
  });

  it('refuses a stated size past the limit before decompressing', () => {
    expect(() => decodeWriteRequest(Uint8Array.of(255, 255, 255, 255, 7))).toThrow(/limit is/);
  });

  it('refuses a message that is cut short', () => {
    const plain = snappy.uncompress(encode(floats([1, 2], [3, 4])));
    for (let length = 1; length < plain.length; length++) {
      const cut = snappy.compress(plain.slice(0, length));
      expect(() => decodeWriteRequest(cut)).toThrow(FerulaError);
    }
  });

  it('answers any bytes with a request or a readable error', () => {
    const property = fc.property(fc.uint8Array({ maxLength: 64 }), (bytes) => {
      try {
        return Array.isArray(decodeWriteRequest(snappy.compress(bytes)).series);
      } catch (error) {
        return error instanceof FerulaError;
      }
    });
    fc.assert(property, { seed: 5, numRuns: 500 });
  });
});

describe('remote read', () => {
  it('keeps queries and results in order', () => {
    const queries = [
      { start: -1, end: 9, matchers: [{ name: 'a', op: '!~', value: 'b.*' } as const] },
    ];
    expect(decodeReadRequest(encodeReadRequest(queries))).toEqual({
      queries,
      acceptsSamples: true,
    });
    const results = [[], [floats([1], [2])]];
    expect(decodeReadResponse(encodeReadResponse(results))).toEqual(results);
  });
});

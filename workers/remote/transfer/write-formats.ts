import { labelValue, METRIC_NAME, sortedNames, type Labels } from '../../model/labels';
import { escapeKey, escapeMeasurement } from '../../model/line-escapes';
import type { RawSeries } from '../../model/scan';
import type { Product, Server } from '../../model/server';
import type { MetricMetadata } from '../../model/source';
import { scopeOf } from '../call-api';
import type { Call } from '../http';
import { encodeWriteRequest, WRITE_HEADERS } from '../wire/write';
import type { PushFormat } from './write-url';

interface WriteFormat {
  /** Whether the format can carry this sample of the series. */
  carries(server: Server, series: RawSeries): (sample: number) => boolean;
  encode(server: Server, batch: RawSeries[]): Omit<Call, 'url'>;
  /** A request of its own, as Prometheus sends it and as openGemini needs it. */
  describe?(server: Server, metadata: MetricMetadata[]): Omit<Call, 'url'>;
}

export const WRITE_FORMATS: Readonly<Record<PushFormat, WriteFormat>> = {
  'remote-write': {
    carries: (server, series) => (i) => storesHistograms(server) || !series.samples.histograms?.[i],
    encode: (server, batch) => ({
      search: scopeOf(server),
      headers: WRITE_HEADERS,
      body: encodeWriteRequest({
        series: storesHistograms(server) ? batch : batch.map(withoutHistograms),
        metadata: [],
      }),
    }),
    describe: (server, metadata) => ({
      search: scopeOf(server, { metadata: server.product === 'opengemini' ? 'true' : undefined }),
      headers: WRITE_HEADERS,
      body: encodeWriteRequest({ series: [], metadata }),
    }),
  },
  'line-protocol': {
    carries: (_, series) => fitsInLine(series),
    encode: (server, batch) => ({
      // VictoriaMetrics would turn `db` into a label; openGemini needs one.
      search: scopeOf(server, {
        precision: 'ms',
        ...(server.product === 'opengemini' && { db: server.db ?? 'prom' }),
      }),
      // This type needs a preflight, so a browser never writes where it cannot read the answer.
      headers: { 'Content-Type': 'application/octet-stream' },
      body: batch.map((series) => toLines(series, server.product)).join(''),
    }),
  },
};

const storesHistograms = ({ product }: Server) => product !== 'opengemini';

function withoutHistograms({ labels, samples }: RawSeries): RawSeries {
  const { times, values, stale, histograms } = samples;
  const isFloat = (_: number, i: number) => !histograms?.[i];
  return {
    labels,
    samples: {
      times: times.filter(isFloat),
      values: values.filter(isFloat),
      stale: stale?.filter(isFloat),
    },
  };
}

/** Line protocol has no spelling for a line break, and servers disagree on backslashes. */
const UNWRITABLE = /[\n\r\\]/;

function fitsInLine({ labels, samples }: RawSeries): (sample: number) => boolean {
  const isWritable =
    /^[^#]/.test(labelValue(labels, METRIC_NAME)) &&
    !Object.entries(labels)
      .flat()
      .some((text) => UNWRITABLE.test(text));
  return (i) =>
    isWritable &&
    Number.isFinite(samples.values[i]) &&
    !samples.stale?.[i] &&
    !samples.histograms?.[i];
}

function toLines(series: RawSeries, product: Product | undefined): string {
  const prefix = linePrefix(series.labels, product);
  const fits = fitsInLine(series);
  const { times, values } = series.samples;
  return times.reduce(
    (text, time, i) => (fits(i) ? `${text}${prefix}${values[i]} ${time}\n` : text),
    '',
  );
}

/** Spelled so that the server's PromQL finds the series under the name that it has here. */
function linePrefix(labels: Labels, product: Product | undefined): string {
  const metric = labelValue(labels, METRIC_NAME);
  // openGemini's answers take the name from a tag, not from the measurement.
  const tags = sortedNames(labels)
    .filter((name) => name !== METRIC_NAME || product === 'opengemini')
    .map((name) => `,${escapeKey(name)}=${escapeKey(labels[name])}`)
    .join('');
  // VictoriaMetrics joins measurement and field, even `value`, unless there is no measurement.
  if (product === 'victoriametrics') return `${tags} ${escapeKey(metric)}=`;
  return `${escapeMeasurement(metric)}${tags} value=`;
}

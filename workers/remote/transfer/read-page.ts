import { rebuildHistogram } from '../../model/histogram/rebuild';
import { labelsKey, labelValue, METRIC_NAME, withoutLabels, type Labels } from '../../model/labels';
import { escapeRegex } from '../../model/regex';
import type { ResultSeries } from '../../model/result';
import type { RawSeries, Samples } from '../../model/scan';
import type { Server } from '../../model/server';
import type { TimeRange } from '../../model/time';
import { apiUrl } from '../address';
import { scopeOf } from '../call-api';
import { isSuccess, send } from '../http';
import { formatSelector, queryRawSamples } from '../raw-samples';
import { refusalOf } from '../refusals';
import { createRemoteSource } from '../source';
import {
  decodeReadResponse,
  encodeReadRequest,
  READ_HEADERS,
  type ReadMatcher,
} from '../wire/read';

export interface Page {
  series: RawSeries[];
  warnings: string[];
}

/** Reads the raw samples of one stretch of time. */
export type PageReader = (
  server: Server,
  matchers: readonly ReadMatcher[],
  range: TimeRange,
  signal?: AbortSignal,
) => Promise<Page>;

/** The only way that carries staleness markers, and native histograms in full. */
export const byRemoteRead: PageReader = async (server, matchers, range, signal) => {
  const body = encodeReadRequest([{ ...range, matchers: matchers.map(asStoredLabel) }]);
  const call = { url: apiUrl(server, 'read'), search: scopeOf(server), headers: READ_HEADERS };
  const reply = await send(server, { ...call, body, signal });
  if (!isSuccess(reply)) throw refusalOf(server, reply);
  const read = decodeReadResponse(reply.body).flat();
  const series = read.filter(({ samples }) => samples.times.length > 0);
  if (series.length === 0) return { series, warnings: [] };
  const listing = { match: [formatSelector(matchers)], ...range };
  const stored = await createRemoteSource(server).series(listing, { signal });
  return { series: withoutExternalLabels(series, stored), warnings: [] };
};

/** Prometheus reads `a="b"` as `a=""` when that is one of its external labels, but leaves a regex be. */
function asStoredLabel(matcher: ReadMatcher): ReadMatcher {
  const { name, op, value } = matcher;
  if (op !== '=' || name === METRIC_NAME || value === '') return matcher;
  return { name, op: '=~', value: escapeRegex(value) };
}

/** Remote read adds the server's external labels to every series, and its queries do not. */
function withoutExternalLabels(read: RawSeries[], stored: Labels[]): RawSeries[] {
  const added = Object.keys(read[0].labels).filter(
    (name) =>
      read.every(({ labels }) => Object.hasOwn(labels, name)) &&
      stored.some((labels) => !Object.hasOwn(labels, name)),
  );
  if (added.length === 0) return read;
  const ownKey = (labels: Labels) => labelsKey(withoutLabels(labels, added));
  const candidates = new Map<string, Set<Labels>>();
  for (const labels of stored) {
    const key = ownKey(labels);
    candidates.set(key, (candidates.get(key) ?? new Set()).add(labels));
  }
  return read.map(({ labels, samples }) => {
    const left = candidates.get(ownKey(labels));
    // A series may have a label of the same name as an external one; its own value then stands.
    const original = [...(left ?? [])].find((own) =>
      added.every((name) => ['', labels[name]].includes(labelValue(own, name))),
    );
    const exact = [...(left ?? [])].find((own) => labelsKey(own) === labelsKey(labels));
    const chosen = exact ?? original;
    if (chosen) left?.delete(chosen);
    return { labels: chosen ?? labels, samples };
  });
}

export const byQuery: PageReader = async (server, matchers, range, signal) => {
  const { series, warnings } = await queryRawSamples(
    createRemoteSource(server),
    matchers,
    range,
    signal,
  );
  return {
    series: series.map((one) => ({ labels: one.labels, samples: toSamples(one) })),
    warnings,
  };
};

/** Floats by remote read, and the series that hold native histograms by query. */
export const byBoth: PageReader = async (...request) => {
  const [read, queried] = await Promise.all([byRemoteRead(...request), byQuery(...request)]);
  const natives = queried.series.filter(({ samples }) => samples.histograms);
  if (natives.length === 0) return read;
  const replaced = new Set(natives.map(({ labels }) => labelsKey(labels)));
  return {
    series: [...read.series.filter(({ labels }) => !replaced.has(labelsKey(labels))), ...natives],
    warnings: [
      ...queried.warnings,
      'This version’s remote read leaves out native histograms, so those were queried for, and lack staleness markers.',
    ],
  };
};

function toSamples({ times, values, histograms = [] }: ResultSeries): Samples {
  if (histograms.length === 0) return { times, values };
  const all = [
    ...Array.from(times, (time, i) => ({ time, value: values[i], histogram: undefined })),
    ...histograms.map((point) => ({
      time: point.time,
      value: 0,
      histogram: rebuildHistogram(point),
    })),
  ].sort((a, b) => a.time - b.time);
  return {
    times: Float64Array.from(all, ({ time }) => time),
    values: Float64Array.from(all, ({ value }) => value),
    histograms: all.map(({ histogram }) => histogram),
  };
}

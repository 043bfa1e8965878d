import { labelsKey, labelValue, METRIC_NAME, withoutLabels, type Labels } from '../../model/labels';
import { escapeRegex } from '../../model/regex';
import type { RawSeries } from '../../model/scan';
import type { Server } from '../../model/server';
import type { TimeRange } from '../../model/time';
import { compileMatchers } from '../../promql/syntax/matchers';
import { apiUrl } from '../address';
import { scopeOf } from '../call-api';
import { isSuccess, send } from '../http';
import { dialectFor } from '../products';
import { formatSelector, queryRawSamples } from '../raw-samples';
import { refusalOf } from '../refusals';
import { createRemoteSource } from '../source';
import { lacksBounds } from '../wire/histogram';
import {
  decodeReadResponse,
  encodeReadRequest,
  READ_HEADERS,
  type ReadMatcher,
} from '../wire/read';
import { createRestorer, type Selection } from './queried-series';

export interface Page {
  series: RawSeries[];
  warnings: string[];
}

/** Reads the raw samples of one stretch of a selection. */
export type PageReader = (range: TimeRange) => Promise<Page>;

export function byQuery(selection: Selection): PageReader {
  const restore = createRestorer(selection);
  return async (range) => {
    const { series: queried, warnings } = await query(selection, range);
    const series: RawSeries[] = [];
    for (const one of queried) series.push(await restore(one));
    return { series, warnings };
  };
}

function query({ server, matchers, signal }: Selection, range: TimeRange) {
  return queryRawSamples(createRemoteSource(server), matchers, range, signal);
}

/**
 * On most servers the only way that carries staleness markers. Native histograms are queried for as
 * well where it brings them without their bounds, or with `dropsHistograms` not at all.
 */
export function byRemoteRead(selection: Selection, dropsHistograms = false): PageReader {
  const restore = createRestorer(selection);
  const isBoundless = ({ samples }: RawSeries) =>
    samples.histograms?.some((one) => one && lacksBounds(one)) ?? false;
  return async (range) => {
    const read = await remoteRead(selection, range);
    if (!dropsHistograms && !read.some(isBoundless)) return { series: read, warnings: [] };
    const { series: queried, warnings } = await query(selection, range);
    const series = new Map(read.map((one) => [labelsKey(one.labels), one]));
    for (const one of queried.filter(({ histograms }) => histograms?.length)) {
      const partial = series.get(labelsKey(one.labels));
      const knownCustom = partial !== undefined && isBoundless(partial);
      if (!knownCustom && !dropsHistograms) continue;
      const { times = [], stale } = partial?.samples ?? {};
      const markers = [...times].filter((_, i) => stale?.[i]);
      series.set(labelsKey(one.labels), await restore(one, { markers, knownCustom }));
      if (dropsHistograms && !warnings.includes(QUERIED)) warnings.push(QUERIED);
    }
    return { series: [...series.values()], warnings };
  };
}

const QUERIED =
  'This version’s remote read leaves out native histograms, so those were queried for, and lack staleness markers.';

export async function remoteRead(selection: Selection, range: TimeRange): Promise<RawSeries[]> {
  const { server, matchers, signal } = selection;
  const asked = matchers.map((matcher) => asMeant(matcher, server));
  const body = encodeReadRequest([{ ...range, matchers: asked }]);
  const call = { url: apiUrl(server, 'read'), search: scopeOf(server), headers: READ_HEADERS };
  const reply = await send(server, { ...call, body, signal });
  if (!isSuccess(reply)) throw refusalOf(server, reply);
  const read = decodeReadResponse(reply.body).flat();
  const series = read.filter(({ samples }) => samples.times.length > 0);
  if (series.length === 0) return series;
  const listing = { match: [formatSelector(matchers)], ...range };
  const stored = await createRemoteSource(server).series(listing, { signal });
  // Not every server reads a matcher as PromQL does.
  const filters = compileMatchers(matchers, dialectFor({ kind: 'remote', server }));
  return withoutExternalLabels(series, stored).filter(({ labels }) =>
    filters.every((filter) => filter.matches(labelValue(labels, filter.name))),
  );
}

/**
 * Prometheus reads `a="b"` as `a=""` when that is one of its external labels, but leaves a regex be.
 * openGemini lets a regex match anywhere in a value.
 */
function asMeant(matcher: ReadMatcher, { product }: Server): ReadMatcher {
  const { name, op, value } = matcher;
  if (product === 'opengemini' && op.endsWith('~')) return { name, op, value: `^(?:${value})$` };
  if (product !== 'prometheus' || op !== '=' || name === METRIC_NAME || value === '')
    return matcher;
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

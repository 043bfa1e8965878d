import { compareText, labelValue, METRIC_NAME } from '../../model/labels';
import type { LabelFilter, SeriesReader } from '../../model/scan';
import type { StoreSettings } from '../../model/schema';
import type { Pacer } from '../../model/task';
import { overlaps, type TimeRange } from '../../model/time';
import { mergeDictionaries } from '../batch/dictionary';
import type { Part } from '../part/part';
import { findRuns, type Found } from './find-runs';
import { groupSeries } from './group-series';
import { StoredSeries } from './stored-series';

/** So many parts are read side by side, to overlap their waits for storage. */
const PARTS_AT_ONCE = 32;

/** Shows parts, given oldest first, as series. */
export class MetricReader implements SeriesReader {
  /** For each metric, the fields that feed it. */
  private readonly metrics = new Map<string, { part: number; field: number }[]>();

  constructor(
    private readonly parts: readonly Part[],
    private readonly settings: StoreSettings,
  ) {
    parts.forEach(({ descriptor }, part) => {
      descriptor.fields.forEach(({ labels }, field) => {
        if (!labels) return;
        const metric = labelValue(labels, METRIC_NAME);
        const fields = this.metrics.get(metric);
        if (fields) fields.push({ part, field });
        else this.metrics.set(metric, [{ part, field }]);
      });
    });
  }

  /** Sorted. */
  metricNames(): string[] {
    return [...this.metrics.keys()].filter((metric) => metric !== '').sort(compareText);
  }

  /** The label names in the parts that reach into the range, sorted. Reads nothing. */
  labelNames(range: TimeRange): string[] {
    const names = new Set<string>();
    for (const { descriptor } of this.partsWithSamples(range)) {
      descriptor.tags.forEach((name) => names.add(name));
      for (const { labels = {} } of descriptor.fields) {
        Object.keys(labels).forEach((name) => names.add(name));
      }
    }
    return [...names].sort(compareText);
  }

  /** A label's values in the parts that reach into the range, sorted. Reads only dictionaries. */
  async labelValues(name: string, range: TimeRange): Promise<readonly string[]> {
    const ofFields = new Set(['']);
    const dictionaries: (readonly string[])[] = [];
    for (const part of this.partsWithSamples(range)) {
      const { tags, fields } = part.descriptor;
      const own = fields.flatMap(({ labels }) => (labels ? [labelValue(labels, name)] : []));
      own.forEach((value) => ofFields.add(value));
      if (tags.includes(name) && own.includes('')) {
        dictionaries.push((await part.open()).header.dictionaries[tags.indexOf(name)]);
      }
    }
    return mergeDictionaries([[...ofFields].sort(compareText), ...dictionaries]).values.slice(1);
  }

  async select(
    filters: readonly LabelFilter[],
    range: TimeRange,
    pacer: Pacer,
  ): Promise<StoredSeries> {
    const candidates = this.candidates(filters);
    const stats = { fragmentsRead: 0, fragmentsTotal: 0 };
    for (const [part] of candidates) stats.fragmentsTotal += this.parts[part].descriptor.fragments;

    const inRange = candidates.filter(([part]) => overlaps(this.parts[part].descriptor, range));
    const selection = { filters, range, settings: this.settings };
    const found: Found[] = [];
    const names = new Set<string>();
    let count = 0;
    for (let from = 0; from < inRange.length; from += PARTS_AT_ONCE) {
      const results = await Promise.all(
        inRange
          .slice(from, from + PARTS_AT_ONCE)
          .map(([part, fields]) => findRuns(this.parts[part], fields, selection, pacer)),
      );
      for (const result of results) {
        stats.fragmentsRead += result.fragmentsRead;
        result.found[0]?.source.part.descriptor.tags.forEach((name) => names.add(name));
        for (const entry of result.found) {
          found.push(entry);
          count += entry.runs.length;
          for (const name of Object.keys(entry.source.labels)) names.add(name);
        }
      }
      if (pacer.due()) await pacer.pause();
    }
    const labelNames = [...names].sort(compareText);
    const grouping = await groupSeries(found, count, labelNames, pacer);
    return new StoredSeries(found, grouping, labelNames, stats);
  }

  private partsWithSamples(range: TimeRange): Part[] {
    return this.parts.filter(
      ({ descriptor }) => overlaps(descriptor, range) && descriptor.fields.some((f) => f.labels),
    );
  }

  /** Each part that has a metric of a matching name, oldest first, with those fields. */
  private candidates(filters: readonly LabelFilter[]): [part: number, fields: number[]][] {
    const onName = filters.filter((filter) => filter.name === METRIC_NAME);
    const literals = onName.find((filter) => filter.literals)?.literals;
    const byPart = new Map<number, number[]>();
    for (const metric of literals ? new Set(literals) : this.metrics.keys()) {
      if (!onName.every((filter) => filter.matches(metric))) continue;
      for (const { part, field } of this.metrics.get(metric) ?? []) {
        const fields = byPart.get(part);
        if (fields) fields.push(field);
        else byPart.set(part, [field]);
      }
    }
    return [...byPart].sort(([a], [b]) => a - b);
  }
}

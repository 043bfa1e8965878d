import { compareText, labelValue, METRIC_NAME } from '../../model/labels';
import type { LabelFilter, SeriesReader } from '../../model/scan';
import type { StoreSettings } from '../../model/schema';
import type { Pacer } from '../../model/task';
import { overlaps, type TimeRange } from '../../model/time';
import { mergeDictionaries } from '../batch/dictionary';
import type { Part } from '../part/part';
import { PartScanner } from './part-scanner';
import type { Feed } from './stitch';
import type { StoredSeries } from './stored-series';

/** Shows parts, given oldest first, as series. */
export class MetricReader implements SeriesReader {
  /** For each metric, the fields that feed it. */
  private readonly metrics = new Map<string, Feed[]>();
  private readonly scanner: PartScanner;

  constructor(
    private readonly parts: readonly Part[],
    settings: StoreSettings,
  ) {
    this.scanner = new PartScanner(parts, settings);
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

  select(filters: readonly LabelFilter[], range: TimeRange, pacer: Pacer): Promise<StoredSeries> {
    const onName = filters.filter((filter) => filter.name === METRIC_NAME);
    const literals = onName.find((filter) => filter.literals)?.literals;
    const feeds = [...(literals ? new Set(literals) : this.metrics.keys())]
      .filter((metric) => onName.every((filter) => filter.matches(metric)))
      .map((metric) => this.metrics.get(metric) ?? []);
    return this.scanner.select(feeds, filters, range, pacer);
  }

  private partsWithSamples(range: TimeRange): Part[] {
    return this.parts.filter(
      ({ descriptor }) => overlaps(descriptor, range) && descriptor.fields.some((f) => f.labels),
    );
  }
}

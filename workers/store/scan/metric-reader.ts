import { compareText, labelValue, METRIC_NAME } from '../../model/labels';
import type { LabelFilter, SeriesReader } from '../../model/scan';
import type { StoreSettings } from '../../model/schema';
import type { Pacer } from '../../model/task';
import { ALL_TIME, overlaps, type TimeRange } from '../../model/time';
import { mergeDictionaries } from '../batch/dictionary';
import { findName } from '../labels/label-sets';
import { RowPart, type Part } from '../part/part';
import { scanRowPart } from '../part/select';
import type { SeriesPart } from '../series/part';
import { matchingMetrics, scanSeriesPart } from '../series/select';
import type { PartScan } from './run-source';
import { StoredSeries } from './stored-series';

/** So many parts are read side by side, to overlap their waits for storage. */
const PARTS_AT_ONCE = 32;

/** Shows parts, given oldest first, as series: all of them, or those of one measurement. */
export class MetricReader implements SeriesReader {
  private readonly parts: readonly Part[];
  /** For each metric in row parts, the parts and their fields that feed it. */
  private readonly feeds = new Map<string, { part: number; field: number }[]>();
  private readonly seriesParts = new Map<number, SeriesPart>();
  private names?: string[];

  constructor(
    parts: readonly Part[],
    private readonly settings: StoreSettings,
    private readonly measurement?: string,
  ) {
    this.parts = parts.filter((part) => measurement === undefined || part.holds(measurement));
    this.parts.forEach((own, part) => {
      if (!(own instanceof RowPart)) return void this.seriesParts.set(part, own);
      own.descriptor.fields.forEach(({ labels }, field) => {
        if (!labels) return;
        const metric = labelValue(labels, METRIC_NAME);
        const feeds = this.feeds.get(metric);
        if (feeds) feeds.push({ part, field });
        else this.feeds.set(metric, [{ part, field }]);
      });
    });
  }

  /** Sorted. */
  metricNames(): string[] {
    this.names ??= sortedUnion([
      [...this.feeds.keys()].sort(compareText),
      ...Array.from(this.seriesParts.values(), (part) => metricsOf(part, this.measurement)),
    ]);
    return [...this.names];
  }

  /** The label names in the parts that reach into the range, sorted. Reads nothing. */
  labelNames(range: TimeRange): string[] {
    const names = this.partsWithSamples(range).flatMap((part) => {
      if (!(part instanceof RowPart)) return part.directory.labelNames;
      const { tags, fields } = part.descriptor;
      return [...tags, ...fields.flatMap(({ labels = {} }) => Object.keys(labels))];
    });
    return [...new Set(names)].sort(compareText);
  }

  /** A label's values in the parts that reach into the range, sorted. Reads only dictionaries. */
  async labelValues(name: string, range: TimeRange): Promise<readonly string[]> {
    const ofFields = new Set<string>();
    const dictionaries: (readonly string[])[] = [];
    for (const part of this.partsWithSamples(range)) {
      if (part instanceof RowPart) {
        const { tags, fields } = part.descriptor;
        const own = fields.flatMap(({ labels }) => (labels ? [labelValue(labels, name)] : []));
        own.forEach((value) => ofFields.add(value));
        if (tags.includes(name) && own.includes('')) {
          dictionaries.push((await part.open()).header.dictionaries[tags.indexOf(name)]);
        }
      } else if (name === METRIC_NAME) dictionaries.push(metricsOf(part, undefined, range));
      else if (part.directory.labelNames.includes(name)) {
        const { sets } = (await part.open()).header;
        dictionaries.push(sets.dictionaries[findName(sets, name)]);
      }
    }
    return sortedUnion([[...ofFields].sort(compareText), ...dictionaries]);
  }

  async select(
    filters: readonly LabelFilter[],
    range: TimeRange,
    pacer: Pacer,
  ): Promise<StoredSeries> {
    const selection = { filters, range, settings: this.settings, measurement: this.measurement };
    const fields = this.matchingFields(filters);
    const numbers = [...fields.keys(), ...this.seriesParts.keys()].sort((a, b) => a - b);
    const scan = async (number: number): Promise<PartScan> => {
      const part = this.parts[number];
      const { descriptor } = part;
      if (overlaps(descriptor, range)) {
        if (!(part instanceof RowPart)) return scanSeriesPart(part, selection);
        return scanRowPart(part, fields.get(number) ?? [], selection, pacer);
      }
      const fragmentsTotal = part instanceof RowPart ? descriptor.fragments : 0;
      return { found: [], fragmentsRead: 0, fragmentsTotal };
    };
    const scans: PartScan[] = [];
    for (let from = 0; from < numbers.length; from += PARTS_AT_ONCE) {
      scans.push(...(await Promise.all(numbers.slice(from, from + PARTS_AT_ONCE).map(scan))));
      if (pacer.due()) await pacer.pause();
    }
    const stats = {
      fragmentsTotal: scans.reduce((sum, { fragmentsTotal }) => sum + fragmentsTotal, 0),
      fragmentsRead: scans.reduce((sum, { fragmentsRead }) => sum + fragmentsRead, 0),
    };
    const found = scans.flatMap((own) => own.found);
    return StoredSeries.of(found, stats, pacer);
  }

  /** For each row part, the fields whose metric matches. */
  private matchingFields(filters: readonly LabelFilter[]): Map<number, number[]> {
    const onName = filters.filter((filter) => filter.name === METRIC_NAME);
    const literals = onName.find((filter) => filter.literals)?.literals;
    const fields = new Map<number, number[]>();
    for (const metric of literals ? new Set(literals) : this.feeds.keys()) {
      if (!onName.every((filter) => filter.matches(metric))) continue;
      for (const { part, field } of this.feeds.get(metric) ?? []) {
        const known = fields.get(part);
        if (known) known.push(field);
        else fields.set(part, [field]);
      }
    }
    return fields;
  }

  private partsWithSamples(range: TimeRange): Part[] {
    return this.parts.filter(
      (part) =>
        overlaps(part.descriptor, range) &&
        (!(part instanceof RowPart) || part.descriptor.fields.some((field) => field.labels)),
    );
  }
}

/** Sorted: the metrics of one measurement, or of all those that reach into the range. */
function metricsOf(part: SeriesPart, measurement?: string, range = ALL_TIME): string[] {
  const { metrics, metricOf, fieldStarts, starts, ends } = part.directory;
  if (measurement !== undefined) {
    return Array.from(matchingMetrics(part, [], measurement), (code) => metrics[code]);
  }
  const isUsed = new Uint8Array(metrics.length);
  starts.forEach((start, m) => {
    if (start > range.end || ends[m] < range.start) return;
    for (let field = fieldStarts[m]; field < fieldStarts[m + 1]; field++)
      isUsed[metricOf[field]] = 1;
  });
  return metrics.filter((_, code) => isUsed[code]);
}

/** Without ''. */
function sortedUnion(lists: readonly (readonly string[])[]): string[] {
  return mergeDictionaries(lists).values.filter((text) => text !== '');
}

import { matchingCodes, testOnce } from '../../index/dictionary';
import { METRIC_NAME } from '../../model/labels';
import type { LabelFilter, Presence } from '../../model/scan';
import { ALL_TIME, type TimeRange } from '../../model/time';
import { sequence, takeCodes } from '../batch/order';
import { codeIn, findName, pickSets } from '../labels/label-sets';
import type { PartScan, Run, RunSource, Selection } from '../scan/run-source';
import { WITH_EXTRAS, type SeriesHeader } from './header';
import type { Loaded, OpenSeriesPart } from './open-part';
import type { SeriesPart } from './part';

/** Finds the series that match and have a sample in the range, without decoding a value. */
export async function scanSeriesPart(part: SeriesPart, selection: Selection): Promise<PartScan> {
  const { series, open, loaded, fragmentsTotal } = await selectSeries(part, selection);
  if (!open || series.length === 0) return { found: [], fragmentsRead: 0, fragmentsTotal };
  const { sets, tagsOf, fieldOf, labelsOf } = open.header;
  let fragmentsRead = 1;
  for (let i = 1; i < series.length; i++) {
    if (open.fragmentOf[series[i]] !== open.fragmentOf[series[i - 1]]) fragmentsRead++;
  }
  const ofFields = takeCodes(labelsOf, takeCodes(fieldOf, series));
  const labels = pickSets(sets, takeCodes(tagsOf, series), ofFields);
  const source = new PickedSeries(part, open, series, selection.range, loaded);
  const found = [{ labels, isOrdered: part.descriptor.isOrdered, source }];
  return { found, fragmentsRead, fragmentsTotal };
}

interface Selected {
  /** Ascending. */
  series: Uint32Array;
  /** Absent where the directory rules the part out. */
  open?: OpenSeriesPart;
  loaded: Loaded;
  /** Those of the metrics that are asked for. */
  fragmentsTotal: number;
}

export async function selectSeries(
  part: SeriesPart,
  { filters, range, measurement }: Omit<Selection, 'settings'>,
): Promise<Selected> {
  const metrics = matchingMetrics(part, filters, measurement);
  if (metrics.length === 0) return { series: metrics, loaded: new Map(), fragmentsTotal: 0 };
  const open = await part.open();
  const { header, fragmentOf } = open;
  const { metricStarts, fieldOf } = header;

  let [count, fragmentsTotal, counted] = [0, 0, -1];
  for (const metric of metrics) {
    const [from, to] = [metricStarts[metric], metricStarts[metric + 1]];
    if (from === to) continue;
    count += to - from;
    fragmentsTotal += fragmentOf[to - 1] - Math.max(counted, fragmentOf[from] - 1);
    counted = fragmentOf[to - 1];
  }
  let series: Uint32Array = new Uint32Array(count);
  let kept = 0;
  const [first, last] = measurement === undefined ? [0, Infinity] : part.fieldsOf(measurement);
  for (const metric of metrics) {
    for (let own = metricStarts[metric]; own < metricStarts[metric + 1]; own++) {
      const isWanted = fieldOf[own] >= first && fieldOf[own] < last;
      if (isWanted && open.mayReach(own, range)) series[kept++] = own;
    }
  }
  series = series.subarray(0, kept);
  for (const filter of filters) {
    if (filter.name !== METRIC_NAME) series = narrow(series, header, filter);
  }
  const loaded = await open.load(series);
  kept = 0;
  for (let i = 0; i < series.length; i++) {
    if (open.reaches(series[i], range, loaded)) series[kept++] = series[i];
  }
  return { series: series.subarray(0, kept), open, loaded, fragmentsTotal };
}

/** As ascending positions in the directory's metrics. */
export function matchingMetrics(
  part: SeriesPart,
  filters: readonly LabelFilter[],
  measurement?: string,
): Uint32Array {
  const { metrics, metricOf } = part.directory;
  const onName = filters.filter(({ name }) => name === METRIC_NAME);
  const first = onName.find(({ literals }) => literals) ?? onName.at(0);
  let codes: Uint32Array;
  if (measurement !== undefined && !first?.literals) {
    codes = Uint32Array.from(new Set(metricOf.subarray(...part.fieldsOf(measurement)))).sort();
  } else {
    codes = first ? matchingCodes(metrics, first) : sequence(metrics.length);
    if (onName.length < 2) return codes;
  }
  return codes.filter((code) => onName.every((filter) => filter.matches(metrics[code])));
}

/** Narrows a list of series in place. */
function narrow(series: Uint32Array, header: SeriesHeader, filter: LabelFilter): Uint32Array {
  const { sets, labelsOf, fieldOf, tagsOf } = header;
  const name = findName(sets, filter.name);
  if (name < 0) return filter.matches('') ? series : series.subarray(0, 0);
  const passes = testOnce(sets.dictionaries[name], filter);
  let kept = 0;
  for (let i = 0; i < series.length; i++) {
    const own = series[i];
    // A label comes from the field if it has one of that name, otherwise from the tags.
    const code = codeIn(sets, labelsOf[fieldOf[own]], name) || codeIn(sets, tagsOf[own], name);
    if (passes(code)) series[kept++] = own;
  }
  return series.subarray(0, kept);
}

class PickedSeries implements RunSource {
  constructor(
    private readonly part: SeriesPart,
    private readonly open: OpenSeriesPart,
    private readonly series: Uint32Array,
    private readonly range: TimeRange,
    private readonly loaded: Loaded,
  ) {}

  run(number: number): Run {
    const { open, loaded } = this;
    const series = this.series[number];
    const stored = open.values(series, loaded);
    // A histogram's reset hint depends on the sample before it, so such a series is not cut.
    const range = typeof stored !== 'number' && stored.histograms ? ALL_TIME : this.range;
    const { times, nanos, tidy, from } = open.cut(series, range, loaded);
    return { times, nanos, tidy, stored, from };
  }

  measurements(): string[] {
    const fields = new Set(takeCodes(this.open.header.fieldOf, this.series));
    return Array.from(fields, (field) => this.part.measurementOf(field));
  }

  presence(number: number): Presence | undefined {
    const series = this.series[number];
    if (this.open.header.kindOf[series] === WITH_EXTRAS) return undefined;
    const cut = this.open.cut(series, this.range, this.loaded);
    return cut.tidy ? cut : undefined;
  }
}

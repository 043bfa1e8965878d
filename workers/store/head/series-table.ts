import { labelsKey, labelValue, METRIC_NAME, type Labels } from '../../model/labels';
import { NAMELESS_MEASUREMENT, VALUE_FIELD, type RowBatch, type TagColumn } from '../../model/rows';
import type { RawSeries } from '../../model/scan';
import { takeNumbers } from '../batch/order';
import { copyNumbers, copyValues, takeValues } from '../batch/values';
import type { NumberedSamples } from './entry';

/** The series that a log has named, so that each later sample costs it a number and no labels. */
export class SeriesTable {
  private readonly numbers = new Map<string, number>();
  /** By number. The series that a damaged entry named are in neither. */
  private readonly labels: Labels[] = [];
  private readonly metricOf: number[] = [];
  private readonly metrics = new Map<string, number>();

  get size(): number {
    return this.labels.length;
  }

  add(series: readonly Labels[], first: number): void {
    series.forEach((labels, i) => {
      const name = labelValue(labels, METRIC_NAME);
      const metric = this.metrics.get(name) ?? this.metrics.size;
      this.metrics.set(name, metric);
      this.numbers.set(labelsKey(labels), first + i);
      this.labels[first + i] = labels;
      this.metricOf[first + i] = metric;
    });
  }

  /** Whether any series belongs in the measurement. */
  feeds(measurement: string): boolean {
    const isNameless = measurement === NAMELESS_MEASUREMENT && this.metrics.has('');
    return isNameless || this.metrics.has(measurement);
  }

  /** The samples with their series as numbers, and the series that must be added for that. */
  number(written: readonly RawSeries[]): { samples: NumberedSamples; added: Labels[] } {
    const all = allocate(written.reduce((sum, { samples }) => sum + samples.times.length, 0));
    const added: Labels[] = [];
    const addedNumbers = new Map<string, number>();
    const numberOf = (labels: Labels) => {
      const key = labelsKey(labels);
      const known = this.numbers.get(key) ?? addedNumbers.get(key);
      if (known !== undefined) return known;
      addedNumbers.set(key, this.size + added.length);
      return this.size + added.push(labels) - 1;
    };
    let [at, number] = [0, -1];
    for (const { labels, samples } of written) {
      const { length } = samples.times;
      if (length === 0) continue;
      // Fast path: series mostly come in the order in which they first did, and then need no key.
      number = areEqual(this.labels[number + 1], labels) ? number + 1 : numberOf(labels);
      copyValues(all, at, samples);
      copyNumbers(all.times, at, samples.times, 0, length);
      for (let i = 0; i < length; i++) all.series[at++] = number;
    }
    return { samples: all, added };
  }

  /** The samples as rows: a batch for each metric, in the order written. Empties `lists`. */
  *batches(database: string, lists: NumberedSamples[]): Generator<RowBatch> {
    const all = join(lists.splice(0));
    const { order, starts } = this.groupByMetric(all.series);
    const tagSetOf = new Int32Array(this.size).fill(-1);
    for (const [name, metric] of [...this.metrics].slice(0, starts.length - 1)) {
      const positions = order.subarray(starts[metric], starts[metric + 1]);
      if (positions.length === 0) continue;
      const members: Labels[] = [];
      const tagSets = positions.map((position) => {
        const number = all.series[position];
        if (tagSetOf[number] < 0) {
          tagSetOf[number] = members.push(this.labels[number]) - 1;
        }
        return tagSetOf[number];
      });
      const labels: Labels = name === '' ? {} : { [METRIC_NAME]: name };
      yield {
        database,
        measurement: name || NAMELESS_MEASUREMENT,
        tagSetCount: members.length,
        tags: tagColumns(members),
        tagSets,
        times: takeNumbers(all.times, positions),
        fields: [{ name: VALUE_FIELD, type: 'float', labels, ...takeValues(all, positions) }],
      };
    }
  }

  /** A counting sort: metric m has the positions in `order` from `starts[m]` to `starts[m + 1]`. */
  private groupByMetric(numbers: Uint32Array) {
    const { metricOf } = this;
    const starts = new Uint32Array(this.metrics.size + 1);
    for (let i = 0; i < numbers.length; i++) {
      if (metricOf[numbers[i]] >= 0) starts[metricOf[numbers[i]] + 1]++;
    }
    for (let metric = 1; metric < starts.length; metric++) starts[metric] += starts[metric - 1];
    const next = starts.slice();
    const order = new Uint32Array(numbers.length);
    for (let i = 0; i < numbers.length; i++) {
      if (metricOf[numbers[i]] >= 0) order[next[metricOf[numbers[i]]]++] = i;
    }
    return { order, starts };
  }
}

function areEqual(known: Labels | undefined, labels: Labels): boolean {
  if (!known) return false;
  let count = 0;
  for (const name in known) {
    if (known[name] !== labels[name]) return false;
    count++;
  }
  return count === Object.keys(labels).length;
}

function allocate(length: number): NumberedSamples {
  const [times, values] = [new Float64Array(length), new Float64Array(length)];
  return { series: new Uint32Array(length), times, values };
}

function join(lists: readonly NumberedSamples[]): NumberedSamples {
  const all = allocate(lists.reduce((sum, { times }) => sum + times.length, 0));
  let at = 0;
  for (const list of lists) {
    all.series.set(list.series, at);
    all.times.set(list.times, at);
    copyValues(all, at, list);
    at += list.times.length;
  }
  return all;
}

function tagColumns(members: readonly Labels[]): TagColumn[] {
  const columns = new Map<string, { known: Map<string, number>; codes: Uint32Array }>();
  members.forEach((labels, member) => {
    for (const name of Object.keys(labels)) {
      if (name === METRIC_NAME) continue;
      let column = columns.get(name);
      if (!column) {
        column = { known: new Map([['', 0]]), codes: new Uint32Array(members.length) };
        columns.set(name, column);
      }
      let code = column.known.get(labels[name]);
      if (code === undefined) column.known.set(labels[name], (code = column.known.size));
      column.codes[member] = code;
    }
  });
  return Array.from(columns, ([name, { known, codes }]) => ({
    name,
    values: [...known.keys()],
    codes,
  }));
}

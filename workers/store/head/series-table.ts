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
  private readonly shapeOf: number[] = [];
  /** A shape is a metric with a list of label names, so its series fill every column of a batch. */
  private readonly shapes = new Map<string, number>();
  private readonly measurements = new Set<string>();

  get size(): number {
    return this.labels.length;
  }

  add(series: readonly Labels[], first: number): void {
    series.forEach((labels, i) => {
      const name = labelValue(labels, METRIC_NAME);
      const key = JSON.stringify([name, Object.keys(labels)]);
      const shape = this.shapes.get(key) ?? this.shapes.size;
      this.shapes.set(key, shape);
      this.measurements.add(name || NAMELESS_MEASUREMENT);
      this.numbers.set(labelsKey(labels), first + i);
      this.labels[first + i] = labels;
      this.shapeOf[first + i] = shape;
    });
  }

  /** Whether any series belongs in the measurement. */
  feeds(measurement: string): boolean {
    return this.measurements.has(measurement);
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

  /** The samples as rows: a batch for each shape, in the order written. Empties `lists`. */
  *batches(database: string, lists: NumberedSamples[]): Generator<RowBatch> {
    const all = join(lists.splice(0));
    const { order, starts } = this.groupByShape(all.series);
    const tagSetOf = new Int32Array(this.size).fill(-1);
    for (let shape = 0; shape < starts.length - 1; shape++) {
      if (starts[shape] === starts[shape + 1]) continue;
      const positions = order.subarray(starts[shape], starts[shape + 1]);
      const members: Labels[] = [];
      const tagSets = positions.map((position) => {
        const number = all.series[position];
        if (tagSetOf[number] < 0) {
          tagSetOf[number] = members.push(this.labels[number]) - 1;
        }
        return tagSetOf[number];
      });
      const name = labelValue(members[0], METRIC_NAME);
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

  /** A counting sort: shape i has the positions in `order` from `starts[i]` to `starts[i + 1]`. */
  private groupByShape(numbers: Uint32Array) {
    const { shapeOf } = this;
    const starts = new Uint32Array(this.shapes.size + 1);
    for (let i = 0; i < numbers.length; i++) {
      if (shapeOf[numbers[i]] >= 0) starts[shapeOf[numbers[i]] + 1]++;
    }
    for (let shape = 1; shape < starts.length; shape++) starts[shape] += starts[shape - 1];
    const next = starts.slice();
    const order = new Uint32Array(numbers.length);
    for (let i = 0; i < numbers.length; i++) {
      if (shapeOf[numbers[i]] >= 0) order[next[shapeOf[numbers[i]]]++] = i;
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

/** The members are of one shape. */
function tagColumns(members: readonly Labels[]): TagColumn[] {
  const names = Object.keys(members[0]).filter((name) => name !== METRIC_NAME);
  return names.map((name) => {
    const known = new Map([['', 0]]);
    const codes = new Uint32Array(members.length);
    members.forEach((labels, member) => {
      codes[member] = known.get(labels[name]) ?? known.size;
      known.set(labels[name], codes[member]);
    });
    return { name, values: [...known.keys()], codes };
  });
}

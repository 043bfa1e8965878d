import type { PbfReader, PbfWriter } from 'pbf';
import type { Histogram } from '../../model/histogram/histogram';
import { labelValue, putLabel, sortedNames } from '../../model/labels';
import type { RawSeries, Samples } from '../../model/scan';
import type { Budget } from './budget';
import { readHistogram, writeHistogram } from './histogram';
import { lengthAhead, malformed, readMessage, writeMessage } from './message';
import { atStaleMarker, writeStaleMarker } from './stale-marker';

export function writeTimeSeries(pbf: PbfWriter, field: number, series: RawSeries): void {
  const { labels, samples } = series;
  writeMessage(pbf, field, () => {
    for (const name of sortedNames(labels)) {
      writeMessage(pbf, 1, () => {
        pbf.writeStringField(1, name);
        pbf.writeStringField(2, labels[name]);
      });
    }
    let i = 0;
    const writeFloat = () => {
      if (samples.stale?.[i]) writeStaleMarker(pbf, 1);
      else pbf.writeDoubleField(1, samples.values[i]);
      pbf.writeVarintField(2, samples.times[i]);
    };
    for (; i < samples.times.length; i++) {
      const histogram = samples.stale?.[i] ? undefined : samples.histograms?.[i];
      if (histogram) writeMessage(pbf, 4, () => writeHistogram(pbf, histogram, samples.times[i]));
      else writeMessage(pbf, 2, writeFloat);
    }
  });
}

/** A client's request is held to a budget. The answer to our own is not, and may lack bounds. */
export function readTimeSeries(pbf: PbfReader, budget?: Budget): RawSeries {
  budget?.spend('series');
  const labels: Record<string, string> = {};
  const samples = new SampleReader(pbf, budget);
  let [name, value] = ['', ''];
  const readLabel = (field: number) => {
    if (field === 1) name = pbf.readString();
    else if (field === 2) value = pbf.readString();
  };
  readMessage(pbf, (field) => {
    if (field === 1) {
      budget?.spend('labels');
      name = value = '';
      readMessage(pbf, readLabel);
      addLabel(labels, name, value);
    } else if (field === 2) samples.readFloat();
    else if (field === 4) samples.readHistogram();
  });
  return { labels, samples: samples.finish() };
}

export function addLabel(labels: Record<string, string>, name: string, value: string): void {
  if (name === '') throw malformed('a label has no name');
  if (labelValue(labels, name) !== '') throw malformed(`a series has the label "${name}" twice`);
  putLabel(labels, name, value);
}

/** An empty histogram takes about as much memory as this many floats. */
const HISTOGRAM_WEIGHT = 20;

/** Gathers one series' samples, which both versions of remote write spell alike. */
export class SampleReader {
  private readonly times: number[] = [];
  private readonly values: number[] = [];
  private specials?: Specials;

  constructor(
    private readonly pbf: PbfReader,
    private readonly budget?: Budget,
  ) {}

  readFloat(): void {
    this.budget?.spend('samples');
    this.times.push(0);
    this.values.push(0);
    readMessage(this.pbf, this.readFloatField);
  }

  private readonly readFloatField = (field: number) => {
    const { pbf, times, values } = this;
    const last = times.length - 1;
    if (field === 2) times[last] = pbf.readVarint(true);
    else if (field === 1) {
      if (atStaleMarker(pbf)) (this.specials ??= new Map()).set(last, 'stale');
      values[last] = pbf.readDouble();
    }
  };

  readHistogram(): void {
    const { pbf, budget, times, values } = this;
    // A bucket takes a byte or two, so this is counted before any is read.
    budget?.spend('samples', HISTOGRAM_WEIGHT + lengthAhead(pbf) / 2);
    const { time, histogram } = readHistogram(pbf, !budget);
    (this.specials ??= new Map()).set(times.length, histogram ?? 'stale');
    times.push(time);
    values.push(0);
  }

  /** In order of time; of two at one time, the later in the message stays. */
  finish(): Samples {
    return inTimeOrder(this.times, this.values, this.specials);
  }
}

type Specials = Map<number, Histogram | 'stale'>;

function inTimeOrder(times: number[], values: number[], specials?: Specials): Samples {
  // Fast path: plain floats that already ascend, which is nearly every series.
  if (!specials && times.every((time, i) => i === 0 || time > times[i - 1])) {
    return { times: new Float64Array(times), values: new Float64Array(values) };
  }
  const order = [...times.keys()]
    .sort((a, b) => times[a] - times[b])
    .filter((at, i, sorted) => times[at] !== times[sorted[i + 1]]);
  const samples: Samples = {
    times: Float64Array.from(order, (at) => times[at]),
    values: Float64Array.from(order, (at) => (specials?.has(at) ? 0 : values[at])),
  };
  order.forEach((at, i) => {
    const special = specials?.get(at);
    if (special === 'stale') (samples.stale ??= new Uint8Array(order.length))[i] = 1;
    else if (special) (samples.histograms ??= Array.from({ length: order.length }))[i] = special;
  });
  return samples;
}

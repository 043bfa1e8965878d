import type { PbfReader, PbfWriter } from 'pbf';
import type { Histogram } from '../../model/histogram/histogram';
import { labelValue, putLabel, sortedNames } from '../../model/labels';
import type { RawSeries, Samples } from '../../model/scan';
import { readHistogram, writeHistogram } from './histogram';
import { malformed, readMessage, writeMessage } from './message';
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

/** The samples come out in order of time; of two at one time, the later in the message stays. */
export function readTimeSeries(pbf: PbfReader): RawSeries {
  const labels: Record<string, string> = {};
  const times: number[] = [];
  const values: number[] = [];
  const specials = new Map<number, Histogram | 'stale'>();
  const readFloat = (field: number) => {
    const last = times.length - 1;
    if (field === 2) times[last] = pbf.readVarint(true);
    else if (field === 1) {
      if (atStaleMarker(pbf)) specials.set(last, 'stale');
      values[last] = pbf.readDouble();
    }
  };
  readMessage(pbf, (field) => {
    if (field === 1) readLabel(pbf, labels);
    else if (field === 2) {
      times.push(0);
      values.push(0);
      readMessage(pbf, readFloat);
    } else if (field === 4) {
      const { time, histogram } = readHistogram(pbf);
      specials.set(times.length, histogram ?? 'stale');
      times.push(time);
      values.push(0);
    }
  });
  return { labels, samples: inTimeOrder(times, values, specials) };
}

function readLabel(pbf: PbfReader, labels: Record<string, string>): void {
  let [name, value] = ['', ''];
  readMessage(pbf, (field) => {
    if (field === 1) name = pbf.readString();
    else if (field === 2) value = pbf.readString();
  });
  if (name === '') throw malformed('a label has no name');
  if (labelValue(labels, name) !== '') throw malformed(`a series has the label "${name}" twice`);
  putLabel(labels, name, value);
}

function inTimeOrder(
  times: number[],
  values: number[],
  specials: Map<number, Histogram | 'stale'>,
): Samples {
  // Fast path: plain floats that already ascend, which is nearly every series.
  if (specials.size === 0 && times.every((time, i) => i === 0 || time > times[i - 1])) {
    return { times: new Float64Array(times), values: new Float64Array(values) };
  }
  const order = [...times.keys()]
    .sort((a, b) => times[a] - times[b])
    .filter((at, i, sorted) => times[at] !== times[sorted[i + 1]]);
  const samples: Samples = {
    times: Float64Array.from(order, (at) => times[at]),
    values: Float64Array.from(order, (at) => (specials.has(at) ? 0 : values[at])),
  };
  order.forEach((at, i) => {
    const special = specials.get(at);
    if (special === 'stale') (samples.stale ??= new Uint8Array(order.length))[i] = 1;
    else if (special) (samples.histograms ??= Array.from({ length: order.length }))[i] = special;
  });
  return samples;
}

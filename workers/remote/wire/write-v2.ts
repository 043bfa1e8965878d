import type { PbfReader } from 'pbf';
import { labelValue, METRIC_NAME } from '../../model/labels';
import type { MetricMetadata } from '../../model/source';
import { Budget } from './budget';
import { decodeBody, lengthAhead, malformed, MAX_MESSAGE_BYTES, readMessage } from './message';
import { addLabel, SampleReader } from './time-series';
import { METRIC_TYPES, type WriteRequest } from './write';

/** The types whose series are named after their family, with a suffix. */
const SUFFIXED = /histogram|summary/;

/** Remote write 2.0, with the errors of `decodeWriteRequest`. Exemplars and start times are skipped. */
export function decodeWriteRequestV2(body: Uint8Array, maxBytes = MAX_MESSAGE_BYTES): WriteRequest {
  const budget = new Budget();
  const symbols: string[] = [];
  const unresolved: ReturnType<typeof readSeries>[] = [];
  decodeBody(body, maxBytes, (field, pbf) => {
    if (field === 4) {
      budget.spend('labels');
      symbols.push(pbf.readString());
    } else if (field === 5) unresolved.push(readSeries(pbf, budget));
    else if (field === 1) throw malformed('it is remote write 1.0, though its headers say 2.0');
  });

  // Nothing says that the symbols come before the series that refer to them.
  function symbol(ref: number): string {
    if (!(ref < symbols.length)) throw malformed('a series refers to a symbol that is not there');
    budget.spend('characters of labels and metadata', symbols[ref].length);
    return symbols[ref];
  }
  const metadata = new Map<string, MetricMetadata>();
  const series = unresolved.map(({ refs, samples, about }) => {
    const labels: Record<string, string> = {};
    for (let i = 0; i < refs.length; i += 2) addLabel(labels, symbol(refs[i]), symbol(refs[i + 1]));
    const [name, type] = [labelValue(labels, METRIC_NAME), METRIC_TYPES[about.type] ?? 'unknown'];
    const hasSuffix = SUFFIXED.test(type) && !samples.histograms;
    const metric = hasSuffix ? name.replace(/_(bucket|g?count|g?sum)$/, '') : name;
    if (about.type + about.help + about.unit > 0 && !metadata.has(metric)) {
      metadata.set(metric, { metric, type, help: symbol(about.help), unit: symbol(about.unit) });
    }
    return { labels, samples };
  });
  return { series, metadata: [...metadata.values()] };
}

function readSeries(pbf: PbfReader, budget: Budget) {
  budget.spend('series');
  const refs: number[] = [];
  const samples = new SampleReader(pbf, budget);
  const about = { type: 0, help: 0, unit: 0 };
  readMessage(pbf, (field) => {
    if (field === 1) {
      // A label is two references, of one or two bytes each as a rule.
      budget.spend('labels', lengthAhead(pbf) / 4);
      pbf.readPackedVarint(refs);
    } else if (field === 2) samples.readFloat();
    else if (field === 3) samples.readHistogram();
    else if (field === 5) {
      readMessage(pbf, (inner) => {
        if (inner === 1) about.type = pbf.readVarint();
        else if (inner === 3) about.help = pbf.readVarint();
        else if (inner === 4) about.unit = pbf.readVarint();
      });
    }
  });
  return { refs, samples: samples.finish(), about };
}

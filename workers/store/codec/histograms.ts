import type { Buckets, Histogram, ResetHint } from '../../model/histogram/histogram';
import type { ByteReader, ByteWriter } from './bytes';
import { readNumbers, writeNumbers } from './numbers';

/** A hint's position is its stored form; 0 stands for a sample that is no histogram. */
const HINTS: readonly (ResetHint | undefined)[] = [
  undefined,
  'unknown',
  'reset',
  'not_reset',
  'gauge',
];

/** Writes three streams of like numbers: the layouts, the counts, and the sums and bounds. */
export function writeHistograms(out: ByteWriter, list: readonly (Histogram | undefined)[]): void {
  const layout: number[] = [];
  const counts: number[] = [];
  const measures: number[] = [];
  for (const histogram of list) {
    layout.push(HINTS.indexOf(histogram?.hint));
    if (!histogram) continue;
    layout.push(histogram.schema, histogram.customValues.length);
    counts.push(histogram.count, histogram.zeroCount);
    measures.push(histogram.sum, histogram.zeroThreshold);
    for (const bound of histogram.customValues) measures.push(bound);
    for (const side of [histogram.positive, histogram.negative]) {
      layout.push(side.indexes.length);
      side.indexes.forEach((index, i) => {
        layout.push(index - (i === 0 ? 0 : side.indexes[i - 1]));
        counts.push(side.counts[i]);
      });
    }
  }
  for (const stream of [layout, counts, measures]) {
    out.unsigned(stream.length);
    writeNumbers(out, new Float64Array(stream));
  }
}

export function readHistograms(input: ByteReader, count: number): (Histogram | undefined)[] {
  const [layout, counts, measures] = [0, 1, 2].map(() => {
    const stream = readNumbers(input, input.unsigned());
    let at = 0;
    return () => stream[at++];
  });
  const readSide = (): Buckets => {
    const length = layout();
    let index = 0;
    return {
      indexes: Array.from({ length }, () => (index += layout())),
      counts: Array.from({ length }, counts),
    };
  };
  return Array.from({ length: count }, () => {
    const hint = HINTS[layout()];
    if (!hint) return undefined;
    return {
      schema: layout(),
      count: counts(),
      zeroCount: counts(),
      sum: measures(),
      zeroThreshold: measures(),
      customValues: Array.from({ length: layout() }, measures),
      positive: readSide(),
      negative: readSide(),
      hint,
    };
  });
}

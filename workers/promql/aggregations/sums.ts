import { METRIC_NAME } from '../../model/labels';
import { HistogramSum } from '../histogram/sum';
import { compensate } from '../numeric/compensated';
import { Means } from '../numeric/means';
import { NOTES, notesOf } from '../runtime/notes';
import { ABSENT, FLOAT, HISTOGRAM, type Row } from '../runtime/row';
import type { Fold, FoldInput } from './fold';

type FloatFold = Pick<Fold, 'add'> & { take(row: Row): void };

class FloatSums implements FloatFold {
  private readonly present: Uint8Array;
  private readonly sums: Float64Array;
  private readonly corrections: Float64Array;

  constructor(
    steps: number,
    private readonly compensated: boolean,
  ) {
    this.present = new Uint8Array(steps);
    // Adding to −0 changes no value, not even the sign of a zero.
    this.sums = new Float64Array(steps).fill(-0);
    this.corrections = new Float64Array(steps);
  }

  add({ kinds, values, from, to }: Row): void {
    const { present, sums, corrections } = this;
    for (let step = from; step < to; step++) {
      if (kinds[step] !== FLOAT) continue;
      const sum = sums[step];
      const total = sum + values[step];
      corrections[step] = compensate(corrections[step], sum, values[step], total);
      sums[step] = total;
      present[step] = FLOAT;
    }
  }

  take({ kinds, values, from, to }: Row): void {
    const { present, sums, corrections } = this;
    for (let step = from; step < to; step++) {
      kinds[step] = present[step];
      values[step] = this.compensated ? sums[step] + corrections[step] : sums[step];
      present[step] = ABSENT;
      sums[step] = -0;
      corrections[step] = 0;
    }
  }
}

class FloatMeans implements FloatFold {
  constructor(private readonly means: Means) {}

  add({ kinds, values, from, to }: Row): void {
    const { means } = this;
    for (let step = from; step < to; step++)
      if (kinds[step] === FLOAT) means.add(step, values[step]);
  }

  take({ kinds, values, from, to }: Row): void {
    for (let step = from; step < to; step++) {
      kinds[step] = this.means.has(step) ? FLOAT : ABSENT;
      values[step] = this.means.take(step);
    }
  }
}

export function sumFold(input: FoldInput): Fold {
  const { grid, dialect } = input.scope;
  return withHistograms(input, 'sum', new FloatSums(grid.count, dialect.compensatedSum));
}

export function meanFold(input: FoldInput): Fold {
  const { grid, dialect } = input.scope;
  return withHistograms(input, 'mean', new FloatMeans(new Means(grid.count, dialect, false)));
}

/** Adds up histograms beside the floats. A step that has both kinds has no result. */
function withHistograms(
  { scope, expr, labels }: FoldInput,
  kind: 'sum' | 'mean',
  floats: FloatFold,
): Fold {
  const sums = new Map<number, { sum: HistogramSum; series: number }>();
  const note = (text: string) => scope.annotations.add(text, expr.operand.span);

  async function takeHistograms(row: Row): Promise<void> {
    for (const [step, { sum, series }] of sums) {
      const mixed = row.kinds[step] === FLOAT;
      const result = mixed ? undefined : sum.result();
      row.set(step, result?.histogram);
      if (result) notesOf(result, 'aggregation').forEach(note);
      else if (mixed) note(NOTES.floatsAndHistogramsInGroup());
      else note(NOTES.exponentialAndCustom((await labels.valueReader(METRIC_NAME))(series)));
      if (scope.meter.spend(1024)) await scope.meter.pause();
    }
    sums.clear();
  }

  return {
    floatsOnly: false,
    add(row, series) {
      floats.add(row, series);
      for (let step = row.from; row.hasHistograms && step < row.to; step++) {
        if (row.kinds[step] !== HISTOGRAM) continue;
        const running = sums.get(step);
        if (!running) sums.set(step, { sum: new HistogramSum(row.histograms[step], kind), series });
        else if (running.sum.compatible) {
          running.sum.add(row.histograms[step]);
          running.series = series;
        }
      }
    },
    take(row) {
      floats.take(row);
      return sums.size > 0 ? takeHistograms(row) : undefined;
    },
  };
}

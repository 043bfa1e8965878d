import { pacedQuantile } from '../numeric/paced-quantile';
import { isValidQuantile, QuantileFinder } from '../numeric/quantile';
import { NOTES } from '../runtime/notes';
import type { Call } from '../syntax/ast';
import { extrapolatedChange, lastChange } from './rate';
import { ExtremeKernel } from './sliding-extreme';
import { QuantileKernel } from './sliding-quantile';
import {
  average,
  medianDeviation,
  pacedMedianDeviation,
  placeOfExtreme,
  sum,
  variance,
} from './statistics';
import { changes, resets } from './transitions';
import { derivative, prediction, smoothedLevel } from './trends';
import { valueAt, type RangeFunction, type Reducer, type Window } from './window';

const ofFloats = (reduce: Reducer): RangeFunction => ({ reduce, floatsOnly: true });

const extreme = (sign: number): RangeFunction => ({
  ...ofFloats((window) => window.values[placeOfExtreme(window, sign, 'first')]),
  fastPath: () => new ExtremeKernel(sign),
});

const timeOfExtreme = (sign: number) =>
  ofFloats((window) => window.times[placeOfExtreme(window, sign, 'last')] / 1000);

function quantile({ args }: Call): RangeFunction {
  const finder = new QuantileFinder();
  const shareOf = (window: Window) => {
    const share = window.scalars[0][window.step];
    if (!isValidQuantile(share)) window.note(() => NOTES.badQuantile(share), args[0].span);
    return share;
  };
  return {
    ...ofFloats((window) => finder.find(shareOf(window), window.values, window.first, window.end)),
    paced: (window) =>
      pacedQuantile(shareOf(window), window.values.subarray(window.first, window.end)),
    fastPath: ({ scalars: [shares] }) =>
      shares.every(isValidQuantile) ? new QuantileKernel(shares) : undefined,
  };
}

/** The functions of a range vector. Each is made anew for a call, since some keep buffers. */
export const RANGE_FUNCTIONS: Record<string, (call: Call) => RangeFunction> = {
  rate: () => extrapolatedChange({ counter: true, perSecond: true }),
  increase: () => extrapolatedChange({ counter: true, perSecond: false }),
  delta: () => extrapolatedChange({ counter: false, perSecond: false }),
  irate: () => lastChange(true),
  idelta: () => lastChange(false),
  changes: () => ({ reduce: changes }),
  resets: () => ({ reduce: resets }),

  deriv: () => ofFloats(derivative),
  predict_linear: () => ofFloats(prediction),
  double_exponential_smoothing: () => ofFloats(smoothedLevel),
  holt_winters: () => ofFloats(smoothedLevel),

  sum_over_time: () => ({ reduce: sum }),
  avg_over_time: () => ({ reduce: average() }),
  stdvar_over_time: () => ofFloats(variance),
  stddev_over_time: () => ofFloats((window) => Math.sqrt(variance(window))),
  mad_over_time: () => ({ ...ofFloats(medianDeviation()), paced: pacedMedianDeviation }),
  quantile_over_time: quantile,
  min_over_time: () => extreme(-1),
  max_over_time: () => extreme(1),

  count_over_time: () => ({ reduce: ({ first, end }) => end - first }),
  present_over_time: () => ({ reduce: () => 1 }),
  absent_over_time: () => ({ reduce: () => 1 }),
  first_over_time: () => ({ reduce: (window) => valueAt(window, window.first) }),
  last_over_time: () => ({ reduce: (window) => valueAt(window, window.end - 1) }),
  ts_of_first_over_time: () => ({ reduce: ({ times, first }) => times[first] / 1000 }),
  ts_of_last_over_time: () => ({ reduce: ({ times, end }) => times[end - 1] / 1000 }),
  ts_of_min_over_time: () => timeOfExtreme(-1),
  ts_of_max_over_time: () => timeOfExtreme(1),
};

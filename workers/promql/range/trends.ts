import { FerulaError } from '../../model/errors';
import { CompensatedSum } from '../numeric/compensated';
import { timeAt } from '../runtime/grid';
import type { Reducer, Window } from './window';

/** The least-squares line through the samples, in seconds from `origin`. */
function fitLine({ times, values, first, end, scope }: Window, origin: number) {
  const sumX = new CompensatedSum();
  const sumY = new CompensatedSum();
  const sumXY = new CompensatedSum();
  const sumXX = new CompensatedSum();
  let constant = true;
  for (let i = first; i < end; i++) {
    const x = (times[i] - origin) / 1000;
    constant &&= values[i] === values[first];
    sumX.add(x);
    sumY.add(values[i]);
    sumXY.add(x * values[i]);
    sumXX.add(x * x);
  }
  if (constant) {
    const finite = Number.isFinite(values[first]);
    return { slope: finite ? 0 : NaN, intercept: finite ? values[first] : NaN };
  }
  const count = end - first;
  const [x, y] = [sumX.total, sumY.total];
  if (!scope.dialect.infiniteRegressionSums && !Number.isFinite(y))
    return { slope: NaN, intercept: NaN };
  const slope = (sumXY.total - (x * y) / count) / (sumXX.total - (x * x) / count);
  return { slope, intercept: y / count - (slope * x) / count };
}

export const derivative: Reducer = (window) =>
  window.end - window.first < 2 ? undefined : fitLine(window, window.times[window.first]).slope;

export const prediction: Reducer = (window) => {
  const { scope, scalars, step } = window;
  if (window.end - window.first < 2) return undefined;
  const { slope, intercept } = fitLine(window, timeAt(scope.grid, step));
  return slope * scalars[0][step] + intercept;
};

/** Holt's linear method: a smoothed level that follows a smoothed trend. */
export const smoothedLevel: Reducer = ({ values, first, end, scalars, step }) => {
  const smoothing = checkFactor('smoothing', 'sf', scalars[0][step]);
  const following = checkFactor('trend', 'tf', scalars[1][step]);
  if (end - first < 2) return undefined;
  let level = values[first];
  let trend = values[first + 1] - level;
  for (let i = first + 1; i < end; i++) {
    const next = smoothing * values[i] + (1 - smoothing) * (level + trend);
    trend = following * (next - level) + (1 - following) * trend;
    level = next;
  }
  return level;
};

function checkFactor(name: string, symbol: string, factor: number): number {
  if (!(factor <= 0 || factor >= 1)) return factor;
  const message = `invalid ${name} factor. Expected: 0 < ${symbol} < 1, got: ${factor.toFixed(6)}`;
  throw new FerulaError('execution', message);
}

import { Unsupported } from '../dashboard';
import { lookUp } from '../json';
import type { Cell, Field } from './frame';

type Values = Field['values'];

export interface Reducer {
  /** Grafana's name for it, which names columns. */
  title: string;
  reduce(values: Values): Cell;
  /** What it gives is not in the field's unit. */
  isUnitless?: boolean;
}

const isPresent = (cell: Cell) => cell !== null && !Number.isNaN(cell);
const sum = (numbers: number[]) => numbers.reduce((total, value) => total + value, 0);
const mean = (numbers: number[]) => sum(numbers) / numbers.length;
const min = (numbers: number[]) => numbers.reduce((a, b) => Math.min(a, b));
const max = (numbers: number[]) => numbers.reduce((a, b) => Math.max(a, b));
const diff = (numbers: number[]) => numbers[numbers.length - 1] - numbers[0];
const ascending = (numbers: number[]) => Float64Array.from(numbers).sort();

function variance(numbers: number[]): number {
  const middle = mean(numbers);
  return mean(numbers.map((value) => (value - middle) ** 2));
}

function median(numbers: number[]): number {
  const sorted = ascending(numbers);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** The sum of the rises. After a drop it counts from zero, as a counter does. */
const delta = (numbers: number[]) =>
  sum(numbers.slice(1).map((value, i) => (value < numbers[i] ? value : value - numbers[i])));

/** Skips null and NaN, and gives null when nothing is left. */
function ofNumbers(
  title: string,
  reduce: (numbers: number[]) => number,
  isUnitless?: boolean,
): Reducer {
  return {
    title,
    isUnitless,
    reduce(values) {
      const numbers: number[] = [];
      for (const cell of values)
        if (typeof cell === 'number' && !Number.isNaN(cell)) numbers.push(cell);
      return numbers.length > 0 ? reduce(numbers) : null;
    },
  };
}

const counting = (title: string, count: (cells: Cell[]) => number | boolean): Reducer => ({
  title,
  isUnitless: true,
  reduce: (values) => Number(count([...values])),
});

const REDUCERS: Record<string, Reducer> = {
  lastNotNull: { title: 'Last *', reduce: (values) => [...values].findLast(isPresent) ?? null },
  firstNotNull: { title: 'First *', reduce: (values) => [...values].find(isPresent) ?? null },
  last: { title: 'Last', reduce: (values) => values.at(-1) ?? null },
  first: { title: 'First', reduce: (values) => values.at(0) ?? null },
  min: ofNumbers('Min', min),
  max: ofNumbers('Max', max),
  mean: ofNumbers('Mean', mean),
  median: ofNumbers('Median', median),
  sum: ofNumbers('Total', sum),
  range: ofNumbers('Range', (numbers) => max(numbers) - min(numbers)),
  diff: ofNumbers('Difference', diff),
  diffperc: ofNumbers('Difference percent', (numbers) => (100 * diff(numbers)) / numbers[0], true),
  delta: ofNumbers('Delta', delta),
  logmin: ofNumbers('Min (above zero)', (numbers) =>
    min(numbers.map((value) => (value > 0 ? value : Infinity))),
  ),
  variance: ofNumbers('Variance', variance),
  stdDev: ofNumbers('StdDev', (numbers) => Math.sqrt(variance(numbers))),
  count: counting('Count', (cells) => cells.length),
  countAll: counting('Count all', (cells) => cells.length),
  distinctCount: counting('Distinct count', (cells) => new Set(cells).size),
  changeCount: counting(
    'Change count',
    (cells) => cells.filter((cell, i) => i > 0 && !Object.is(cell, cells[i - 1])).length,
  ),
  allIsNull: counting('All nulls', (cells) => !cells.some(isPresent)),
  allIsZero: counting(
    'All zeros',
    (cells) => cells.some(isPresent) && cells.every((cell) => !cell),
  ),
  allValues: { title: 'All values', reduce: (values) => values.join(', ') },
  uniqueValues: { title: 'All unique values', reduce: (values) => [...new Set(values)].join(', ') },
};

const OLD_NAMES: Record<string, string> = { avg: 'mean', current: 'lastNotNull', total: 'sum' };

export function findReducer(id: string): Reducer | undefined {
  const [, percent] = /^p(\d\d?)$/.exec(id) ?? [];
  if (!percent) return lookUp(REDUCERS, lookUp(OLD_NAMES, id) ?? id);
  return ofNumbers(
    `${percent}th %`,
    (numbers) => ascending(numbers)[Math.round(((numbers.length - 1) * Number(percent)) / 100)],
  );
}

export function reducerOf(id: string): Reducer {
  const reducer = findReducer(id);
  if (!reducer) throw new Unsupported('calculation', id);
  return reducer;
}

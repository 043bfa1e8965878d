/** Evenly spaced times in milliseconds. With a step of 0 they are all the same. */
export interface Grid {
  readonly start: number;
  readonly step: number;
  readonly count: number;
}

export const timeAt = (grid: Grid, step: number): number => grid.start + step * grid.step;

export const lastTime = (grid: Grid): number => timeAt(grid, grid.count - 1);

export function timesOf(grid: Grid): Float64Array {
  const times = new Float64Array(grid.count);
  for (let step = 0; step < times.length; step++) times[step] = timeAt(grid, step);
  return times;
}

export const secondsOf = (grid: Grid): Float64Array => timesOf(grid).map((time) => time / 1000);

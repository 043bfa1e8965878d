import { formatInUnit, scaleFor, type AnyUnit } from './units';

/** A vertical axis. Positions run from 0 at the bottom to 1 at the top. */
export interface ValueAxis {
  ticks: { position: number; label: string }[];
  /** Not finite for a value that the axis cannot show. */
  position(value: number): number;
  value(position: number): number;
}

/** What is asked of an axis. */
export interface AxisSetting {
  unit: AnyUnit;
  /** The default is left. */
  side?: 'left' | 'right' | 'hidden';
  label?: string;
  isLog?: boolean;
  /** Where it ends, whatever the data. */
  min?: number;
  max?: number;
  /** Values that a linear axis includes, whatever the data. */
  reaches?: readonly number[];
}

/** The axis for values from `low` to `high`. */
export function axisFor(
  setting: AxisSetting,
  low: number,
  high: number,
  tickCount: number,
): ValueAxis {
  const { unit, isLog, reaches = [] } = setting;
  const [min, max] = [setting.min, setting.max].map((end) =>
    isLog && !(Number(end) > 0) ? undefined : end,
  );
  if (!isLog) [low, high] = [Math.min(low, ...reaches), Math.max(high, ...reaches)];
  const axis = (isLog ? logAxis : linearAxis)(
    min ?? Math.min(low, max ?? low),
    max ?? Math.max(high, min ?? high),
    unit,
    tickCount,
  );
  const [from, to] = [
    min === undefined ? 0 : axis.position(min),
    max === undefined ? 1 : axis.position(max),
  ];
  if (!(from < to) || (from === 0 && to === 1)) return axis;
  const within = (position: number) => (position - from) / (to - from);
  return {
    ticks: axis.ticks
      .map(({ position, label }) => ({ position: within(position), label }))
      .filter(({ position }) => position > -1e-9 && position < 1 + 1e-9)
      .map(({ position, label }) => ({ position: Math.max(0, Math.min(1, position)), label })),
    position: (value) => within(axis.position(value)),
    value: (position) => axis.value(from + position * (to - from)),
  };
}

/** A span this small beside its values is rounding noise, and is drawn as a flat line. */
const FLAT = 1e-12;

/** Round ticks, in one multiple of the unit, that enclose the values. */
export function linearAxis(low: number, high: number, unit: AnyUnit, tickCount: number): ValueAxis {
  if (low > high) [low, high] = [0, 1];
  const magnitude = Math.max(Math.abs(low), Math.abs(high));
  if (high - low <= magnitude * FLAT)
    [low, high] = high < 0 ? [low * 1.25, 0] : [0, high * 1.25 || 1];
  else if (low > 0 && low < high / 4) low = 0;
  const scale = scaleFor(magnitude, unit);
  const step = roundStep((high / tickCount - low / tickCount) / scale[0]) * scale[0];
  const first = Math.floor(low / step + 1e-9);
  const steps = Math.max(1, Math.ceil(high / step - 1e-9) - first);
  // Near the ends of the floats, the step itself cannot be told.
  if (!(steps < 100)) return linearAxis(0, 1, unit, tickCount);
  const digits = Math.min(15, Math.ceil(Math.log10(Math.abs(first) + steps + 1)) + 2);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, i) => ({
      position: i / steps,
      label: first + i === 0 ? '0' : formatInUnit((first + i) * step, unit, digits, scale),
    })),
    position: (value) => (value / step - first) / steps,
    value: (position) => (position * steps + first) * step,
  };
}

function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 2.5, 5].find((factor) => factor * power >= rough * (1 - 1e-9)) ?? 10);
}

/** Whole powers of ten that enclose the values, which must be positive. */
export function logAxis(low: number, high: number, unit: AnyUnit, tickCount: number): ValueAxis {
  if (low > high) [low, high] = [1, 10];
  const first = Math.floor(Math.log10(low));
  const decades = Math.max(1, Math.ceil(Math.log10(high)) - first);
  const position = (value: number) => (Math.log10(value) - first) / decades;
  const factors = decades * 3 <= tickCount + 1 ? [1, 2, 5] : [1];
  const values: number[] = [];
  for (let decade = 0; decade <= decades; decade += Math.ceil(decades / tickCount)) {
    values.push(
      ...(decade < decades ? factors : [1]).map((factor) => factor * 10 ** (first + decade)),
    );
  }
  return {
    ticks: values.map((value) => ({
      position: position(value),
      label: formatInUnit(value, unit, 3, scaleFor(value, unit)),
    })),
    position,
    value: (at) => 10 ** (first + at * decades),
  };
}

import { formatValue } from '../../workers/model/numbers';

/** A multiple of a unit, and the suffix that stands for it. */
type Scale = readonly [size: number, suffix: string];

const multiples = (base: number, suffixes: string[]): Scale[] =>
  suffixes.map((suffix, power) => [base ** power, suffix]);
const perSecond = (scales: Scale[]): Scale[] =>
  scales.map(([size, suffix]) => [size, `${suffix}/s`]);

const PLAIN = multiples(1000, ['', 'k', 'M', 'G', 'T', 'P', 'E']);
const BYTES = multiples(1024, [' B', ' KiB', ' MiB', ' GiB', ' TiB', ' PiB', ' EiB']);
const BITS = multiples(1000, [' bit', ' kbit', ' Mbit', ' Gbit', ' Tbit']);
const SECONDS: Scale[] = [
  [1e-9, ' ns'],
  [1e-6, ' µs'],
  [1e-3, ' ms'],
  [1, ' s'],
  [60, ' min'],
  [3600, ' h'],
  [86_400, ' d'],
];
const secondsIn = (parts: number): Scale[] =>
  SECONDS.map(([size, suffix]) => [size * parts, suffix]);

/** The keys appear in URLs. Scales ascend. */
export const UNITS = {
  number: { title: 'Number', scales: PLAIN },
  rate: { title: 'Per second', scales: perSecond(PLAIN) },
  bytes: { title: 'Bytes', scales: BYTES },
  bytes_rate: { title: 'Bytes per second', scales: perSecond(BYTES) },
  bits: { title: 'Bits', scales: BITS },
  bits_rate: { title: 'Bits per second', scales: perSecond(BITS) },
  seconds: { title: 'Seconds', scales: SECONDS },
  milliseconds: { title: 'Milliseconds', scales: secondsIn(1e3) },
  nanoseconds: { title: 'Nanoseconds', scales: secondsIn(1e9) },
  ratio: { title: 'Percent (0 to 1)', scales: [[0.01, '%']] },
  percent: { title: 'Percent (0 to 100)', scales: [[1, '%']] },
  celsius: { title: 'Degrees Celsius', scales: [[1, ' °C']] },
} satisfies Record<string, { title: string; scales: Scale[] }>;

export type Unit = keyof typeof UNITS;

/** A unit that is not among `UNITS`, such as a dashboard's. */
export interface OwnUnit {
  scales: readonly Scale[];
  prefix?: string;
  /** Spells a value on its own. An axis goes by `scales`. */
  spell?(value: number): string;
}

export type AnyUnit = Unit | OwnUnit;

const detailsOf = (unit: AnyUnit): OwnUnit => (typeof unit === 'string' ? UNITS[unit] : unit);

export function isUnit(name: string): name is Unit {
  return Object.hasOwn(UNITS, name);
}

/** The multiple in which a value of this size reads best. */
export function scaleFor(value: number, unit: AnyUnit): Scale {
  const { scales } = detailsOf(unit);
  const magnitude = Math.abs(value) || 1;
  return scales.findLast(([size]) => size <= magnitude * (1 + 1e-9)) ?? scales[0];
}

/** `1.25 GiB`, to a number of significant digits. */
export function formatInUnit(value: number, unit: AnyUnit, digits = 4, multiple?: Scale): string {
  const { prefix = '', spell } = detailsOf(unit);
  if (spell && !multiple) return spell(value);
  const scale = multiple ?? scaleFor(value, unit);
  if (!Number.isFinite(value)) return formatValue(value);
  const scaled = Number((value / scale[0]).toPrecision(digits));
  const size = Math.abs(scaled);
  if (size >= 1e6 && unit === 'number') return Number(value.toPrecision(digits)).toExponential();
  const text = size !== 0 && (size < 1e-4 || size >= 1e9) ? scaled.toExponential() : String(scaled);
  return prefix + text + scale[1];
}

/** A unit, as a multiple of the base unit of what it measures. Plain counts measure ''. */
export interface Unit {
  quantity: string;
  factor: number;
}

type Entry = [text: string, unit: Unit];

const POWERS = ['k', 'M', 'G', 'T', 'P'];
const PREFIXES: [string, number][] = [
  ['', 1],
  ['K', 1e3],
  ...POWERS.map((prefix, i): [string, number] => [prefix, 1000 ** (i + 1)]),
  ...POWERS.map((prefix, i): [string, number] => [`${prefix.toUpperCase()}i`, 1024 ** (i + 1)]),
];

const prefixed = (symbol: string, quantity = symbol): Entry[] =>
  PREFIXES.map(([prefix, factor]) => [prefix + symbol, { quantity, factor }]);
const multiples = (quantity: string, factors: Record<string, number>): Entry[] =>
  Object.entries(factors).map(([text, factor]) => [text, { quantity, factor }]);

/** Those that are known well enough to need no space before them. */
const UNITS = new Map<string, Unit>([
  ...['B', 'b', 'B/s', 'b/s', 'W', 'Wh', 'Hz'].flatMap((symbol) => prefixed(symbol)),
  ...prefixed('bps', 'b/s'),
  // As Kubernetes writes bytes.
  ...multiples('B', { Ki: 2 ** 10, Mi: 2 ** 20, Gi: 2 ** 30, Ti: 2 ** 40 }),
  ...multiples('W', { mW: 1e-3 }),
  ...multiples('s', { ns: 1e-9, us: 1e-6, μs: 1e-6, ms: 1e-3, s: 1, sec: 1, min: 60, mins: 60 }),
  ...multiples('s', { h: 3600, hour: 3600, hours: 3600 }),
]);

/** The words of Grafana, which always has a space before them. */
const WORDS = new Map([
  ...multiples('', { K: 1e3, Mil: 1e6, Bil: 1e9, Tri: 1e12 }),
  ...multiples('s', { second: 1, seconds: 1, minute: 60, minutes: 60 }),
  ...multiples('s', { day: 86_400, days: 86_400, week: 604_800, weeks: 604_800 }),
  ...multiples('s', { year: 31_536_000, years: 31_536_000 }),
]);
/** It shortens a rate as `1.5M req/s`, and money as `$1.5M`. */
const SHORTENED = /^(\p{Sc}?)([KM])(?: (\S+))?$/u;

export const isKnownUnit = (text: string): boolean => UNITS.has(text);

/** An unknown unit measures a quantity of its own. */
export function unitOf(text: string): Unit {
  const known = UNITS.get(text) ?? WORDS.get(text);
  if (known) return known;
  const [, currency, multiple, rate = ''] = SHORTENED.exec(text) ?? [];
  if (!currency && !rate) return { quantity: text, factor: 1 };
  return { quantity: currency + rate, factor: multiple === 'K' ? 1e3 : 1e6 };
}

/** The one of the cells' units that ends a header, as in `used [MiB]` or `wait_ms`, but not `wait_min`. */
export function unitInName(name: string, units: ReadonlySet<string>): Unit | undefined {
  const last = /(?:[([]|[\s_](?!min$))([\p{L}/]+)[)\]]?$/u.exec(name.normalize('NFKC'))?.[1];
  const written = [...units].find((unit) => unit.toLowerCase() === last?.toLowerCase());
  return written === undefined ? undefined : unitOf(written);
}

/** 1.1 kB is 1100, though 1.1 × 1000 is not. */
export function scale(value: number, factor: number): number {
  return Number.isInteger(Math.log2(factor))
    ? value * factor
    : Number((value * factor).toPrecision(15));
}

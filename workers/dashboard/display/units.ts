import { DAY, HOUR, MINUTE } from '../../model/time';
import { lookUp } from '../json';

/** A multiple of a unit, and what follows a number in it. */
export type Scale = readonly [size: number, suffix: string];

/** How a field's numbers are spelled. */
export interface Format {
  /** Grafana's name for it. */
  unit: string;
  decimals?: number;
}

/** What the units of dates need. */
export interface Clock {
  now: number;
  utcOffset: number;
}

const multiples = (base: number, suffixes: string[], first = 0): Scale[] =>
  suffixes.map((suffix, power) => [base ** (power - first), suffix]);

const SI = ['f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T', 'P', 'E', 'Z', 'Y'];
/** `power` says which multiple the values are in. */
const si = (symbol: string, power = 0) =>
  multiples(
    1000,
    SI.map((prefix) => ` ${prefix}${symbol}`),
    5 + power,
  );
const binary = (symbol: string, power = 0) =>
  multiples(
    1024,
    ['', 'Ki', 'Mi', 'Gi', 'Ti', 'Pi', 'Ei'].map((prefix) => ` ${prefix}${symbol}`),
    power,
  );
const counted = (symbol: string) =>
  multiples(
    1000,
    ['', 'K', 'M', 'B', 'T'].map((prefix) => prefix + symbol),
  );
const fixed = (suffix: string): Scale[] => [[1, suffix]];

const SECONDS: Scale[] = [
  [1e-9, ' ns'],
  [1e-6, ' µs'],
  [1e-3, ' ms'],
  [1, ' s'],
  [60, ' min'],
  [3600, ' hour'],
  [86_400, ' day'],
  [604_800, ' week'],
  [31_556_900, ' year'],
];
/** Upward from a unit of time. */
const timeIn = (seconds: number, without = /^$/): Scale[] =>
  SECONDS.filter(([size, suffix]) => size >= seconds && !without.test(suffix)).map(
    ([size, suffix]) => [size / seconds, suffix],
  );

const table = (pairs: string, scales: (symbol: string) => Scale[]) =>
  pairs.split(',').map((pair) => [pair.split('=')[0], scales(pair.split('=')[1])] as const);

const SCALES = new Map<string, Scale[]>([
  ...Object.entries({
    short: multiples(1000, ['', ' K', ' Mil', ' Bil', ' Tri', ' Quadr', ' Quint']),
    sishort: si(''),
    percentunit: [[0.01, '%'] as const],
    s: SECONDS,
    ns: timeIn(1e-9, /week|year/),
    µs: timeIn(1e-6, /min|hour|day|week|year/),
    ms: timeIn(1e-3, /week/),
    m: timeIn(60),
    h: timeIn(3600),
    d: timeIn(86_400),
    kwatt: si('W', 1),
    mwatt: si('W', -1),
    kwatth: si('Wh', 1),
    mvolt: si('V', -1),
    mamp: si('A', -1),
    lengthmm: si('m', -1),
    lengthkm: si('m', 1),
  }),
  ...['', 'k', 'm', 'g', 't', 'p'].flatMap((prefix, power) => {
    const upper = prefix.toUpperCase();
    const rates =
      power === 0
        ? ['Bps', 'bps', 'binBps', 'binbps']
        : [`${upper}Bs`, `${upper}bits`, `${upper}iBs`, `${upper}ibits`];
    return Object.entries({
      [`${prefix}bytes`]: binary('B', power),
      [`dec${prefix}bytes`]: si('B', power),
      [rates[0]]: si('B/s', power),
      [rates[1]]: si('b/s', power),
      [rates[2]]: binary('B/s', power),
      [rates[3]]: binary('b/s', power),
    });
  }),
  ...table('bits=b', binary),
  ...table(
    'decbits=b,pps=p/s,hertz=Hz,watt=W,watth=Wh,volt=V,voltamp=VA,amp=A,joule=J,ohm=Ω,lengthm=m,litre=L,flops=FLOPS,Hs=H/s',
    si,
  ),
  ...table(
    'ops=ops/s,reqps=req/s,rps=rd/s,wps=wr/s,iops=io/s,cps=c/s,eps=evt/s,mps=msg/s,recps=rec/s,rowsps=rows/s,' +
      'opm=ops/m,reqpm=req/m,rpm=rd/m,wpm=wr/m,cpm=c/m,epm=evt/m,mpm=msg/m',
    (symbol) => counted(` ${symbol}`),
  ),
  ...table(
    '=,none=,string=,percent=%,humidity=%H,celsius= °C,fahrenheit= °F,kelvin= K,rotrpm= rpm,degree=°,' +
      'dB= dB,dBm= dBm,ppm= ppm,lux= lux,pressurehpa= hPa,velocityms= m/s,velocitykmh= km/h',
    fixed,
  ),
]);

const CURRENCIES: Record<string, string> = {
  USD: '$',
  EUR: '€',
  GBP: '£',
  JPY: '¥',
  INR: '₹',
  RUB: '₽',
};

/** The multiples of a unit, ascending, and what comes before a number. An unknown unit is a suffix. */
export function scalesOf(unit: string): { scales: readonly Scale[]; prefix?: string } {
  const special = lookUp(SPELLINGS, unit);
  const scales = SCALES.get(special ? special.axis : unit);
  if (scales) return { scales };
  const [, kind, text] = /^(suffix:|prefix:|count:|si:|currency:?|time:)(.*)$/.exec(unit) ?? [];
  if (kind === 'prefix:') return { scales: fixed(''), prefix: text };
  if (kind?.startsWith('currency'))
    return { scales: counted(''), prefix: lookUp(CURRENCIES, text) ?? text };
  if (kind === 'count:') return { scales: counted(` ${text}`) };
  if (kind === 'si:')
    return {
      scales:
        text.length > 1 && SI.includes(text[0])
          ? si(text.slice(1), SI.indexOf(text[0]) - 5)
          : si(text),
    };
  return { scales: fixed(` ${text ?? unit}`) };
}

/** Without `decimals`, a whole number has none, and others have three significant digits. */
function toFixed(value: number, decimals?: number): string {
  const places =
    decimals ?? (Number.isInteger(value) ? 0 : 2 - Math.floor(Math.log10(Math.abs(value))));
  if (places > 9 && decimals === undefined) return value.toExponential(2);
  return value.toFixed(Math.max(0, Math.min(20, places))).replace(/^-(?=[0.]+$)/, '');
}

const WHOLE_UNITS = Object.entries({
  year: 365 * DAY,
  month: 30 * DAY,
  week: 7 * DAY,
  day: DAY,
  hour: HOUR,
  minute: MINUTE,
  second: 1000,
  millisecond: 1,
});

/** `1 day, 2 hours`: the largest unit that fits, and `more` of the next. */
function inWholeUnits(milliseconds: number, more = 0): string {
  let rest = Math.abs(Math.round(milliseconds));
  const first = WHOLE_UNITS.findIndex(([, size]) => size <= rest);
  if (first < 0) return '0 seconds';
  const parts = WHOLE_UNITS.slice(first, first + 1 + Math.max(0, more)).map(([name, size]) => {
    const count = Math.floor(rest / size);
    rest %= size;
    return `${count} ${name}${count === 1 ? '' : 's'}`;
  });
  return parts.join(', ') + (milliseconds < 0 ? ' ago' : '');
}

function onAClock(seconds: number): string {
  const size = Math.floor(Math.abs(seconds));
  const parts = [size / 3600, (size / 60) % 60, size % 60];
  return (
    (seconds < 0 ? '-' : '') +
    parts.map((part) => String(Math.floor(part)).padStart(2, '0')).join(':')
  );
}

interface Spelling {
  spell(value: number, decimals: number | undefined, clock: Clock): string;
  /** The unit that an axis has in its place. */
  axis: string;
}

const DATE: Spelling = {
  axis: 'short',
  spell(value, _, { utcOffset }) {
    const date = new Date(value + utcOffset);
    return Number.isNaN(date.getTime())
      ? String(value)
      : date.toISOString().replace('T', ' ').slice(0, -5);
  },
};
const either = (yes: string, no: string): Spelling => ({
  axis: 'none',
  spell: (value) => (value ? yes : no),
});

/** The units that are no multiples. */
const SPELLINGS: Record<string, Spelling> = {
  dtdurations: { axis: 's', spell: (value, decimals) => inWholeUnits(value * 1000, decimals) },
  dtdurationms: { axis: 'ms', spell: inWholeUnits },
  dthms: { axis: 's', spell: onAClock },
  dtdhms: {
    axis: 's',
    spell: (value) => `${Math.trunc(value / 86_400)} d ${onAClock(Math.abs(value) % 86_400)}`,
  },
  clocks: { axis: 's', spell: onAClock },
  clockms: { axis: 'ms', spell: (value) => onAClock(value / 1000) },
  ...Object.fromEntries(
    ['Iso', 'US', 'Local', 'System'].flatMap((style) => [
      [`dateTimeAs${style}`, DATE],
      [`dateTimeAs${style}NoDateIfToday`, DATE],
    ]),
  ),
  dateTimeFromNow: {
    axis: 'short',
    spell: (value, _, { now }) => (value > now ? 'in ' : '') + inWholeUnits(value - now),
  },
  bool: either('True', 'False'),
  bool_yes_no: either('Yes', 'No'),
  bool_on_off: either('On', 'Off'),
  locale: {
    axis: 'short',
    spell: (value, decimals) =>
      value.toLocaleString('en-US', {
        maximumFractionDigits: Math.max(0, Math.min(20, decimals ?? 3)),
      }),
  },
  sci: {
    axis: 'short',
    spell: (value, decimals) => value.toExponential(Math.max(0, Math.min(20, decimals ?? 2))),
  },
  hex: { axis: 'none', spell: (value) => Math.round(value).toString(16).toUpperCase() },
  hex0x: { axis: 'none', spell: (value) => `0x${Math.round(value).toString(16).toUpperCase()}` },
};

/** A number in one of Grafana's units, and the suffix that follows it. */
export function spellNumber(
  value: number,
  { unit, decimals }: Format,
  clock: Clock,
): [string, string] {
  if (!Number.isFinite(value)) return [Number.isNaN(value) ? 'NaN' : value > 0 ? '∞' : '-∞', ''];
  const special = unit.startsWith('time:') ? DATE : lookUp(SPELLINGS, unit);
  if (special) return [special.spell(value, decimals, clock), ''];
  const { scales, prefix = '' } = scalesOf(unit);
  const magnitude = Math.abs(value) || 1;
  const [size, suffix] =
    scales.findLast(([least]) => least <= magnitude * (1 + 1e-12)) ?? scales[0];
  const text = toFixed(Number((value / size).toPrecision(15)), decimals);
  const isPlural = /^ (min|hour|day|week|year)$/.test(suffix) && Math.abs(Number(text)) !== 1;
  return [prefix + text, isPlural ? `${suffix}s` : suffix];
}

import { FerulaError } from '../model/errors';
import {
  DAY,
  formatDuration,
  HOUR,
  MINUTE,
  parseDuration,
  YEAR,
  type Steps,
  type TimeRange,
} from '../model/time';
import { BUILT_IN, rateInterval } from '../model/variables';
import type { Panel, Target } from './dashboard';
import { bind, fillText, type Binding, type Scope } from './variables/interpolate';

/** All that a panel's queries depend on, beside its variables. */
export interface Timing {
  range: TimeRange;
  /** Whether the range ends "now". Only then does a panel keep a length of its own. */
  isRelative: boolean;
  scrapeInterval: number;
  /** Milliseconds that the dashboard's zone is ahead of UTC. Steps count from its midnight. */
  utcOffset: number;
  /** The same for the zone that dates are shown in, where that is another. */
  viewerOffset?: number;
  /** The panel's, in pixels. */
  width: number;
}

/** A panel's width where there is no page. */
export const USUAL_WIDTH = 1000;

const UNITS: Record<string, number> = {
  y: YEAR,
  M: 30 * DAY,
  w: 7 * DAY,
  d: DAY,
  h: HOUR,
  m: MINUTE,
  s: 1000,
  ms: 1,
};

/** Reads `5m`, `>1.5h`, `1m30s` or a number of seconds. */
export function parseInterval(written: string): number | undefined {
  const text = written.trim().replace(/^[<>]\s*/, '');
  const [, count, unit = 's'] = /^(\d+(?:\.\d+)?)(ms|[yMwdhms])?$/.exec(text) ?? [];
  const length = count ? Math.round(Number(count) * UNITS[unit]) : parseDuration(text);
  return Number.isSafeInteger(length) ? length : undefined;
}

/** Each round interval, and the bound below which it is taken. */
const ROUND = (
  '1ms<10ms 10ms<15ms 20ms<35ms 50ms<75ms 100ms<150ms 200ms<350ms 500ms<750ms 1s<1.5s 2s<3.5s ' +
  '5s<7.5s 10s<12.5s 15s<17.5s 20s<25s 30s<45s 1m<90s 2m<3.5m 5m<7.5m 10m<12.5m 15m<17.5m 20m<25m ' +
  '30m<45m 1h<90m 2h<2.5h 3h<4.5h 6h<9h 12h<1d 1d<1w 1w<3w 30d<6w'
)
  .split(' ')
  .map((pair) => pair.split('<').map((text) => parseInterval(text) ?? 0));

export function roundInterval(length: number): number {
  return ROUND.find(([, bound]) => length < bound)?.[0] ?? YEAR;
}

/** `90s` is `1m`. */
export function inLargestUnit(length: number): string {
  const unit = [...'ydhms'].find((name) => length >= UNITS[name]) ?? 'ms';
  return `${Math.floor(length / UNITS[unit])}${unit}`;
}

/** `1m0s`, as Go spells whole seconds. */
function inGoStyle(length: number): string {
  if (length % 1000 !== 0 || length < MINUTE) return formatDuration(length);
  const hours = length >= HOUR ? `${Math.floor(length / HOUR)}h` : '';
  return `${hours}${Math.floor((length % HOUR) / MINUTE)}m${(length % MINUTE) / 1000}s`;
}

/** `$__interval` and its kin, spelled as Grafana spells them. `interval` is the panel's. */
export function timeBindings(steps: Steps, interval: number, scrape: number): Binding[] {
  const rate = rateInterval(interval, scrape);
  const values = new Map(
    [...BUILT_IN].map(([name, value]) => [name, String(value(steps, scrape))]),
  );
  values.set('__interval', inLargestUnit(steps.step));
  values.set('__rate_interval', inGoStyle(rate));
  values.set('__rate_interval_ms', String(rate));
  values.set('__range', `${values.get('__range_s')}s`);
  return [...values].map(([name, value]) => bind(name, value));
}

/** Undefined when it is blank, or stands for what would be worked out anyway. */
function lengthOf(what: string, written: string, scope: Scope): number | undefined {
  const text = fillText(written, scope, 'raw').trim();
  if (text === '' || /^\$\{?(__\w+|interval\}?$)/.test(text)) return undefined;
  const length = parseInterval(text.replace(/^now-/, ''));
  if (length !== undefined) return length || undefined;
  throw new FerulaError('input', `The ${what} "${text}" is not a duration, such as 5m.`);
}

/** The dashboard's range, with the panel's own length and shift. */
export function rangeOfPanel(panel: Panel, scope: Scope, timing: Timing): TimeRange {
  const { range, isRelative, utcOffset } = timing;
  let { start } = range;
  const [, unit] = /^now\/([yMwdh])$/.exec(panel.timeFrom) ?? [];
  if (isRelative && unit)
    start = Math.min(startOf(unit, range.end + utcOffset) - utcOffset, range.end - 1000);
  else if (isRelative) {
    start =
      range.end -
      (lengthOf('relative time', unrounded(panel.timeFrom), scope) ?? range.end - start);
  }
  const shift = lengthOf('time shift', unrounded(panel.timeShift), scope) ?? 0;
  return { start: start - shift, end: range.end - shift };
}

/** `1d/d` is taken as `1d`. */
export const unrounded = (text: string) => text.replace(/\/\w+$/, '');

function startOf(unit: string, time: number): number {
  const date = new Date(time);
  if (unit === 'y' || unit === 'M')
    return Date.UTC(date.getUTCFullYear(), unit === 'y' ? 0 : date.getUTCMonth());
  if (unit === 'w') return startOf('d', time) - ((date.getUTCDay() + 6) % 7) * DAY;
  return Math.floor(time / UNITS[unit]) * UNITS[unit];
}

const MOST_POINTS = 11_000;

/** A query's steps by Grafana's rules, and the variables that follow from them. */
export function stepsOfTarget(panel: Panel, target: Target, scope: Scope, timing: Timing) {
  const { range, scrapeInterval, utcOffset } = timing;
  const length = range.end - range.start;
  const perPoint = length / Math.max(1, panel.maxDataPoints || timing.width);
  const least = lengthOf('interval', panel.interval, scope) ?? scrapeInterval;
  const interval = Math.max(least, roundInterval(perPoint));
  const own = lengthOf('interval', target.interval, scope);
  const floor = target.interval.includes('__rate_interval')
    ? rateInterval(interval, scrapeInterval)
    : (own ?? interval);
  let step = perPoint < floor ? floor : roundInterval(perPoint);
  step = Math.max(step, roundInterval(length / MOST_POINTS)) * target.intervalFactor;
  // Rounding down can leave more steps than a server accepts.
  step *= Math.ceil(length / step / (MOST_POINTS - 1)) || 1;
  const align = (time: number) => Math.floor((time + utcOffset) / step) * step - utcOffset;
  return {
    steps: { start: align(range.start), end: align(range.end), step },
    bindings: timeBindings({ ...range, step }, interval, own ?? scrapeInterval),
  };
}

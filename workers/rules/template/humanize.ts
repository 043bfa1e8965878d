import { printf } from './printf';

const fourDigits = (value: number) => printf('%.4g', [value]);

const LARGE = ['k', 'M', 'G', 'T', 'P', 'E', 'Z', 'Y'];
const SMALL = ['m', 'u', 'n', 'p', 'f', 'a', 'z', 'y'];
const BINARY = ['ki', 'Mi', 'Gi', 'Ti', 'Pi', 'Ei', 'Zi', 'Yi'];

function scaleDown(value: number, base: number, prefixes: string[]): string {
  let used = 0;
  for (; used < prefixes.length && Math.abs(value) >= base; used++) value /= base;
  return fourDigits(value) + (prefixes[used - 1] ?? '');
}

function scaleUp(value: number): string {
  let used = 0;
  for (; used < SMALL.length && value !== 0 && Math.abs(value) < 1; used++) value *= 1000;
  return fourDigits(value) + (SMALL[used - 1] ?? '');
}

function duration(seconds: number): string {
  const size = Math.abs(seconds);
  if (size < 60) return `${scaleUp(seconds)}s`;
  const amounts = [size / 86_400, (size / 3600) % 24, (size / 60) % 60, size % 60].map(Math.floor);
  const parts = amounts.map((amount, i) => `${amount}${'dhms'[i]}`);
  return (seconds < 0 ? '-' : '') + parts.slice(amounts.findIndex(Boolean)).join(' ');
}

function timestamp(seconds: number): string {
  // Go counts nanoseconds in 64 bits.
  if (Math.abs(seconds) > 2 ** 63 / 1e9) throw new RangeError(`${seconds} is not a timestamp`);
  const clock = new Date(Math.trunc((seconds * 1e9) / 1e6)).toISOString().replace('T', ' ');
  return `${clock.replace(/\.?0{0,3}Z$/, '')} +0000 UTC`;
}

const ifFinite = (spell: (value: number) => string) => (value: number) =>
  Number.isFinite(value) ? spell(value) : fourDigits(value);

export const HUMANIZERS: Record<string, (value: number) => string> = {
  humanize: ifFinite((value) =>
    Math.abs(value) < 1 ? scaleUp(value) : scaleDown(value, 1000, LARGE),
  ),
  humanize1024: ifFinite((value) => scaleDown(value, 1024, BINARY)),
  humanizeDuration: ifFinite(duration),
  humanizePercentage: (value) => `${fourDigits(value * 100)}%`,
  humanizeTimestamp: ifFinite(timestamp),
};

import type { Told } from './dialects';
import { scale, unitOf } from './units';

/** A spelling that is a name in general, as `5G` and `100m` are, but an amount under some headers. */
interface Shorthand {
  header: RegExp;
  note: string;
  read(cell: string): number | undefined;
}

const CORES: Record<string, number> = { m: 1e-3, u: 1e-6, n: 1e-9 };
const DURATION_PART = /([\d.]+)([hms])/g;

const SHORTHANDS: readonly Shorthand[] = [
  {
    header: /\bcpu\b/,
    note: 'scaled to cores',
    read(cell) {
      const [, count, part] = /^(\d+)([mun])$/.exec(cell) ?? [];
      return count ? scale(Number(count), CORES[part]) : undefined;
    },
  },
  {
    // As `df -h`, `du -h` and `top` write them.
    header: /\b(?:used|avail(?:able)?|free|mem(?:ory)?|rss)\b/,
    note: 'scaled to bytes, with K as 1,024',
    read(cell) {
      const [, count, power] = /^(\d+(?:[.,]\d\d?)?)([kmgt])$/.exec(cell) ?? [];
      if (!count) return undefined;
      return Number(count.replace(',', '.')) * unitOf(`${power.toUpperCase()}i`).factor;
    },
  },
  {
    // As Go and `time` write them.
    header: /\b(?:duration|elapsed|took|latency|uptime|runtime|real)\b/,
    note: 'scaled to seconds',
    read(cell) {
      if (!/^(?:\d+h)?\d+m\d+(?:\.\d+)?s$/.test(cell)) return undefined;
      let seconds = 0;
      for (const [, count, unit] of cell.matchAll(DURATION_PART)) {
        seconds += Number(count) * unitOf(unit === 'm' ? 'min' : unit).factor;
      }
      return seconds;
    },
  },
];

/** For a column whose text is all in one shorthand. `header` is in lower-case words. */
export function shorthandIn(header: string, texts: () => readonly string[]): Told | undefined {
  const found = SHORTHANDS.find((shorthand) => {
    const cells = shorthand.header.test(header) ? texts() : [];
    return (
      cells.length > 0 && cells.every((cell) => shorthand.read(cell.toLowerCase()) !== undefined)
    );
  });
  return found && { role: 'metric', note: found.note, words: { get: found.read } };
}

import type { Precision } from '../../model/import-report';

const OFFSET = /(?:utc|gmt)\s*([-+−])\s*(\d\d?)(?::?(\d\d))?/i;
/** Windows' performance logs end the header with the minutes by which their clock is behind UTC. */
const BIAS = /^\(PDH-[CT]SV .*\((-?\d+)\)$/;
const UNIT = /[_\s([](ns|us|µs|ms|millis|milliseconds|min)[)\]]?$/i;
const UNITS: Record<string, Precision> = { ns: 'ns', us: 'us', µs: 'us', min: 'm' };

/** The minutes east of UTC that a header such as `Time (GMT+01:00)` gives its column. */
export function offsetInHeader(header: string): number | undefined {
  const bias = BIAS.exec(header);
  if (bias) return -Number(bias[1]);
  const [, sign, hours, minutes = 0] = OFFSET.exec(header) ?? [];
  if (sign) return (sign === '+' ? 1 : -1) * (60 * Number(hours) + Number(minutes));
  return /utc|gmt/i.test(header) ? 0 : undefined;
}

/** The unit in a header such as `Time (ms)`, where a small count would pass for seconds. */
export function unitInHeader(header: string): Precision | undefined {
  const unit = UNIT.exec(header)?.[1].toLowerCase();
  return unit === undefined ? undefined : (UNITS[unit] ?? 'ms');
}

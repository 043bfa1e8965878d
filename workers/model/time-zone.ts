import { MINUTE } from './time';

/** How many milliseconds a zone's clocks are ahead of UTC at a time. A call costs microseconds. */
export type ZoneOffset = (time: number) => number;

/** For a name such as `Europe/Berlin`. Undefined if there is no such zone. */
export function zoneOffset(timeZone: string): ZoneOffset | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined; // There is no other way to ask.
  }
  return (time) => {
    const [, sign, hours = 0, minutes = 0] =
      /GMT([-+−])(\d+):(\d+)/.exec(format.format(time)) ?? [];
    return (sign && sign !== '+' ? -MINUTE : MINUTE) * (60 * Number(hours) + Number(minutes));
  };
}

export const localZoneName = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone;

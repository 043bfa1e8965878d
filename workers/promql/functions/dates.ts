import { DAY } from '../../model/time';
import { secondsOf } from '../runtime/grid';
import { scalarAsVector } from '../runtime/vector';
import type { VectorFunction } from './call';
import { mapFloats } from './math';

/** The calendar repeats after 400 years, weekdays included, which brings any time within `Date`. */
const CYCLE_SECONDS = 146_097 * 86_400;

/** `part` gets a date in the same place of its cycle, and the years that were taken off. */
function datePart(part: (date: Date, skippedYears: number) => number): VectorFunction {
  const date = new Date(0);
  const ofSeconds = (value: number) => {
    // Go turns NaN and all that overflows into one integer, which its calendar reads as 2^63.
    const seconds = Math.abs(value) < 2 ** 63 ? Math.trunc(value) : 2 ** 63;
    const rest = seconds % CYCLE_SECONDS;
    date.setTime(rest * 1000);
    return part(date, 400 * Math.round((seconds - rest) / CYCLE_SECONDS));
  };
  return async (scope, { args }) => {
    const input =
      args.length > 0 ? await scope.vector(args[0]) : scalarAsVector(scope, secondsOf(scope.grid));
    return mapFloats(scope, input, ofSeconds);
  };
}

export const DATE_FUNCTIONS: Record<string, VectorFunction> = {
  minute: datePart((date) => date.getUTCMinutes()),
  hour: datePart((date) => date.getUTCHours()),
  day_of_week: datePart((date) => date.getUTCDay()),
  day_of_month: datePart((date) => date.getUTCDate()),
  day_of_year: datePart((date) =>
    Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 0)) / DAY),
  ),
  days_in_month: datePart((date) =>
    new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1, 0)).getUTCDate(),
  ),
  month: datePart((date) => date.getUTCMonth() + 1),
  year: datePart((date, skippedYears) => date.getUTCFullYear() + skippedYears),
};

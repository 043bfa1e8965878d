import { formatDuration } from '../../../workers/model/time';
import { formatWallClock } from '../../ui/format';
import { parseDateTime } from './read-time';
import { isDensity, parseLength, type Resolution } from './step';
import type { TimeWindow } from './window';

/** The range and step in the URL of a screen other than the explorer. Undefined is not chosen. */
export interface ChosenTiming {
  window?: TimeWindow;
  step?: Resolution;
}

/** A value that cannot be read is taken as absent. */
export function decodeChosenTiming(params: URLSearchParams, prefix: string): ChosenTiming {
  const read = (name: string) => params.get(prefix + name) ?? '';
  const duration = parseLength(read('range_input'));
  const end = parseDateTime(read('end_input'), 'utc');
  const step = read('step_input');
  return {
    window: duration === undefined ? undefined : { duration, end },
    step: isDensity(step) ? step : parseLength(step),
  };
}

export function encodeChosenTiming({ window, step }: ChosenTiming, prefix = '') {
  return {
    [`${prefix}range_input`]: window && formatDuration(window.duration),
    [`${prefix}end_input`]:
      window?.end === undefined ? undefined : formatWallClock(window.end, 'utc'),
    [`${prefix}step_input`]: typeof step === 'number' ? formatDuration(step) : step,
  };
}

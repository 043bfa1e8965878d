import { formatDuration } from '../../workers/model/time';
import { parseDateTime } from '../explorer/time/read-time';
import { isDensity, parseLength, type Resolution } from '../explorer/time/step';
import type { TimeWindow } from '../explorer/time/window';
import { formatWallClock } from '../ui/format';

/** What the screen shows. What is undefined follows the rules or the data. */
export interface RulesState {
  /** The id of the rule that is open. */
  rule?: string;
  window?: TimeWindow;
  step?: Resolution;
}

/** Never fails: a value that cannot be read is taken as absent. */
export function decodeRules(params: URLSearchParams): RulesState {
  const read = (name: string) => params.get(`rules.${name}`) ?? '';
  const duration = parseLength(read('range_input'));
  const end = parseDateTime(read('end_input'), 'utc');
  const step = read('step_input');
  return {
    rule: read('rule') || undefined,
    window: duration === undefined ? undefined : { duration, end },
    step: isDensity(step) ? step : parseLength(step),
  };
}

/** All of this screen's parameters; an undefined one is to be removed. */
export function encodeRules({ rule, window, step }: RulesState) {
  return {
    'rules.rule': rule,
    'rules.range_input': window && formatDuration(window.duration),
    'rules.end_input': window?.end === undefined ? undefined : formatWallClock(window.end, 'utc'),
    'rules.step_input': typeof step === 'number' ? formatDuration(step) : step,
  };
}

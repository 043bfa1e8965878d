import { formatDuration } from '../../workers/model/time';
import type { RuleOutcome, Spell, Tally } from '../../workers/rules/public';
import { formatTime, formatTimeRange, plural } from '../ui/format';

/** `Fired 3 times for 41m`, with the times that it came close. */
export function describeTally({ firings, firingTime, nearMisses, pendingTime }: Tally): string {
  const fired =
    firings > 0
      ? `Fired ${firings === 1 ? 'once' : plural(firings, 'time')} for ${formatDuration(firingTime)}`
      : 'Never fired';
  const pending = pendingTime > 0 ? `, pending for ${formatDuration(pendingTime)}` : '';
  return (
    fired + pending + (nearMisses > 0 ? `, ${plural(nearMisses, 'near miss', 'near misses')}` : '')
  );
}

export function describeSpell(spell: Spell): string {
  const state = spell.state === 'firing' ? 'Firing' : 'Pending';
  const length = formatDuration(spell.end - spell.start);
  return `${state} for ${length}${spell.ongoing ? ' and still at the end' : ''}, ${formatTimeRange(spell)}`;
}

/** A rule's outcome in a few words, and the tone of their badge. */
export function verdictOf({ definition, evaluated, failure, missing, series, tally }: RuleOutcome) {
  if (!evaluated)
    return failure ? { text: 'Failed', tone: 'error' } : { text: 'Not run', tone: 'neutral' };
  if (tally.firings > 0) {
    return {
      text: `Fired ${tally.firings}× for ${formatDuration(tally.firingTime)}`,
      tone: 'error',
    };
  }
  if (failure) return { text: 'Failed at times', tone: 'warning' };
  if (series === 0 && missing.length > 0) return { text: 'No data', tone: 'neutral' };
  if (definition.kind === 'record')
    return { text: plural(series, 'series', 'series'), tone: 'neutral' };
  return series > 0
    ? { text: 'Only pending', tone: 'warning' }
    : { text: 'Never fired', tone: 'success' };
}

/** Evaluations take their milliseconds from the first sample, so these say nothing. */
export const formatSecond = (time: number) => formatTime(Math.floor(time / 1000) * 1000);

import { compareText, isPlainMetricName } from '../../model/labels';
import { formatDecimal, formatGeneral } from '../../model/numbers';
import { quote, quoteName } from '../../model/quoting';
import { formatDuration } from '../../model/time';
import { reaches, type Dialect } from '../dialect';
import type { Aggregation, Binary, Call, Duration, Matching } from './ast';
import type { NumberLiteral, Selector, Subquery, TimeModifiers } from './ast';
import { isReservedLabel } from './selectors';

/** Prometheus 2 gives very large and very small numbers an exponent. */
export function spellNumber({ value, hasUnits }: NumberLiteral, { version }: Dialect): string {
  if (hasUnits) return spellSeconds(value);
  return reaches(version, '3.0') ? formatDecimal(value) : formatGeneral(value);
}

export function spellSelector(selector: Selector): string {
  const { matchers, range, extend, span } = selector;
  const hasBareName = matchers[0]?.span.from === span.from;
  const conditions = matchers
    .slice(hasBareName ? 1 : 0)
    .map(({ name, op, value }) => quoteName(name) + op + quote(value))
    .sort(compareText);
  const braces = hasBareName && conditions.length === 0 ? '' : `{${conditions.join(',')}}`;
  const extension = extend ? ` ${extend}` : '';
  const middle = range
    ? `[${spellDuration(range)}]${extension}${spellAt(selector)}`
    : spellAt(selector) + extension;
  return (hasBareName ? matchers[0].value : '') + braces + middle + spellOffset(selector);
}

/** What follows a subquery's operand. */
export function spellWindow(subquery: Subquery): string {
  const { range, step } = subquery;
  const brackets = `[${spellDuration(range)}:${step ? spellDuration(step) : ''}]`;
  return brackets + spellAt(subquery) + spellOffset(subquery);
}

/** What comes before the parenthesis that opens the arguments. */
export function spellCallee(expr: Call | Aggregation): string {
  if (expr.kind === 'call') return expr.name;
  const { op, grouping, without } = expr;
  if (!without && grouping.length === 0) return op;
  return `${op} ${without ? 'without' : 'by'} ${spellLabels(grouping)} `;
}

/** The operator and its modifiers. */
export function spellOperator({ op, bool, matching }: Binary): string {
  return [op, ...(bool ? ['bool'] : []), ...(matching ? modifiersOf(matching) : [])].join(' ');
}

function* modifiersOf({ on, labels, group, include, fillLeft, fillRight }: Matching) {
  if (on || group || labels.length > 0) yield `${on ? 'on' : 'ignoring'} ${spellLabels(labels)}`;
  if (group) yield `group_${group} ${spellLabels(include)}`;
  const fills = Object.is(fillLeft, fillRight)
    ? { fill: fillLeft }
    : { fill_left: fillLeft, fill_right: fillRight };
  for (const [word, value] of Object.entries(fills)) {
    if (value !== undefined) yield `${word} (${formatGeneral(value)})`;
  }
}

function spellLabels(names: readonly string[]): string {
  const spell = (name: string) =>
    isPlainMetricName(name) && !isReservedLabel(name) ? name : quote(name);
  return `(${names.map(spell).join(', ')})`;
}

function spellAt({ at }: TimeModifiers): string {
  if (at === undefined) return '';
  return ` @ ${typeof at === 'string' ? `${at}()` : (at / 1000).toFixed(3)}`;
}

function spellOffset({ offset }: TimeModifiers): string {
  if (!offset || (offset.kind === 'literal' && offset.seconds === 0)) return '';
  return ` offset ${spellDuration(offset)}`;
}

/** A lone literal always gets units. One in a calculation stays as it was written: `5m * 2`. */
function spellDuration(duration: Duration): string {
  return duration.kind === 'literal' ? spellSeconds(duration.seconds) : spellCalculation(duration);
}

function spellCalculation(duration: Duration): string {
  switch (duration.kind) {
    case 'literal':
      return (duration.hasUnits ? spellSeconds : formatDecimal)(duration.seconds);
    case 'negate':
      return `-${spellCalculation(duration.operand)}`;
    case 'paren':
      return `(${spellCalculation(duration.operand)})`;
    case 'binary': {
      const { op } = duration;
      const [left, right] = [duration.left, duration.right].map(spellCalculation);
      return op.endsWith('_of') ? `${op}(${left}, ${right})` : `${left} ${op} ${right}`;
    }
    default:
      return `${duration.kind}()`;
  }
}

/** Units reach down to a millisecond, so anything finer stays a number. */
function spellSeconds(seconds: number): string {
  if (Object.is(seconds, -0)) return '-0s';
  const milliseconds = Math.round(seconds * 1000);
  return milliseconds / 1000 === seconds ? formatDuration(milliseconds) : formatDecimal(seconds);
}

import { editDistance } from '../model/closest-name';
import { formatCount } from '../model/counts';
import type { Diagnosis, Fix } from '../model/explanation';
import { METRIC_NAME } from '../model/labels';
import { parseValue } from '../model/numbers';
import { compileRegex } from '../model/regex';
import type { Matcher, Selector } from '../promql/syntax/ast';
import { compileMatchers } from '../promql/syntax/matchers';
import type { Probe } from './probe';
import {
  isMetricName,
  spellMatcher,
  spellSelector,
  withMatchers,
  type PlainMatcher,
} from './rewrite';

const MOST_SUGGESTIONS = 3;

/** The few candidates that `typed` may stand for: misspelled, or with a part left off or added. */
function similarTo(typed: string, candidates: readonly string[]): string[] {
  const wanted = typed.toLowerCase();
  const limit = Math.min(3, Math.ceil(wanted.length / 4));
  const distanceTo = (candidate: string) => {
    const [short, long] = [wanted, candidate].sort((a, b) => a.length - b.length);
    const partial = short.length >= 3 && long.includes(short);
    const asPart = partial ? limit + (long.startsWith(short) ? 1 : 2) : Infinity;
    return Math.min(asPart, editDistance(wanted, candidate, limit));
  };
  return candidates
    .map((candidate) => ({ candidate, distance: distanceTo(candidate.toLowerCase()) }))
    .filter(({ candidate, distance }) => distance < Infinity && candidate !== typed)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ candidate }) => candidate);
}

const MOST_VALUES = 100_000;
const VALUES_SHOWN = 5;
const LABELS_TRIED = 12;

/** A selector must have a matcher that an absent label fails. */
const canSelect = (matchers: Matcher[]) => compileMatchers(matchers).some((m) => !m.matches(''));

/** Names the first matcher that leaves no series at any time. Undefined when some are left. */
export async function matcherCause(
  probe: Probe,
  selector: Selector,
): Promise<Diagnosis | undefined> {
  const rank = (matcher: Matcher) => (canSelect([matcher]) ? (isMetricName(matcher) ? 0 : 1) : 2);
  const ordered = selector.matchers.toSorted((a, b) => rank(a) - rank(b));
  for (const [i, matcher] of ordered.entries()) {
    const passed = ordered.slice(0, i);
    if (!(await selectsAny(probe, [...passed, matcher])))
      return blame(probe, selector, matcher, passed);
  }
  return undefined;
}

async function blame(
  probe: Probe,
  selector: Selector,
  culprit: Matcher,
  passed: Matcher[],
): Promise<Diagnosis> {
  const { source, task } = probe;
  const { name, op, value, span } = culprit;
  const match = passed.length > 0 ? [spellSelector(passed)] : undefined;
  const values = await source.labelValues({ label: name, match, limit: MOST_VALUES }, task);
  const others = selector.matchers.filter((matcher) => matcher !== culprit);
  const use = (change: Partial<PlainMatcher>): Fix => {
    const changed = { ...culprit, ...change };
    const matchers = selector.matchers.map((matcher) => (matcher === culprit ? changed : matcher));
    const label = `Use ${isMetricName(changed) ? changed.value : spellMatcher(changed)}`;
    return { label, query: withMatchers(probe, selector, matchers) };
  };
  const removal: Fix[] = canSelect(others)
    ? [{ label: `Remove ${spellMatcher(culprit)}`, query: withMatchers(probe, selector, others) }]
    : [];
  const subject = match ? `series of ${match[0]}` : 'series';

  if (name === METRIC_NAME && values.length === 0 && !match) {
    return { cause: 'no-data', span, message: 'This source holds no series yet.', fixes: [] };
  }
  if (isMetricName(culprit)) {
    const fixes = similarTo(value, values).map((metric) => use({ value: metric }));
    const message = `There is no metric named ${value}${fixes.length > 0 ? '' : ', or anything like it'}.`;
    return { cause: 'unknown-metric', span, message, fixes };
  }
  if (values.length === 0) {
    const names = await source.labelNames({ match }, task);
    const holders = await labelsThatMatch(probe, culprit, passed, names);
    const meant = new Set([...holders, ...similarTo(name, names)]);
    const renames = [...meant].map((other) => use({ name: other }));
    const message = `No ${subject} has a label ${name}.${listed(
      'Its labels are',
      names.filter((n) => n !== METRIC_NAME),
    )}`;
    return { cause: 'matcher', span, message, fixes: [...renames, ...removal] };
  }

  const isBound = (name === 'le' || name === 'quantile') && !op.startsWith('!');
  const bound = isBound ? parseValue(value) : undefined;
  const respelled = values.find((other) => bound !== undefined && parseValue(other) === bound);
  if (respelled !== undefined) {
    const message = `Here that ${name} is spelled ${JSON.stringify(respelled)}. Prometheus 3 stores 1 as 1.0, while Prometheus 2 and an import keep it as written.`;
    return { cause: 'matcher', span, message, fixes: [use({ op: '=', value: respelled })] };
  }
  const pattern = op === '=' || op === '=~' ? workingPattern(value, values) : undefined;
  if (pattern !== undefined && op === '=~') {
    const message = `A regex must match the whole value, and ${JSON.stringify(value)} matches no ${name} from end to end.`;
    return { cause: 'anchored-regex', span, message, fixes: [use({ value: pattern }), ...removal] };
  }
  const alike = op === '=' || op === '=~' ? similarTo(value, values) : [];
  const offered = op === '=' && alike.length === 0 && !pattern ? values.slice(0, 2) : alike;
  const fixes = [
    ...offered.map((other) => use({ op: '=', value: other })),
    ...(pattern === undefined ? [] : [use({ op: '=~', value: pattern })]),
    ...removal,
  ];
  const known = listed(
    `The values of ${name} are`,
    values.map((v) => JSON.stringify(v)),
  );
  const message = `${spellMatcher(culprit)} removes every ${subject}.${known}`;
  return { cause: 'matcher', span, message, fixes };
}

/** The labels under which the matcher would keep series, as `status` is for `code="500"`. */
async function labelsThatMatch(probe: Probe, matcher: Matcher, passed: Matcher[], names: string[]) {
  const found: string[] = [];
  if (matcher.op.startsWith('!')) return found;
  for (const name of names.filter((other) => other !== METRIC_NAME).slice(0, LABELS_TRIED)) {
    if (await selectsAny(probe, [...passed, { ...matcher, name }])) found.push(name);
  }
  return found.slice(0, 2);
}

async function selectsAny({ source, task }: Probe, matchers: Matcher[]): Promise<boolean> {
  return (await source.series({ match: [spellSelector(matchers)], limit: 1 }, task)).length > 0;
}

/** The least widening of `typed` that matches one of the values, reading a bare `*` as a wildcard. */
function workingPattern(typed: string, values: readonly string[]): string | undefined {
  const unglobbed = typed.replace(/(?<![.\\)\]])\*/g, '.*');
  const core = unglobbed.includes('|') ? `(${unglobbed})` : unglobbed;
  return [unglobbed, `${core}.*`, `.*${core}`, `.*${core}.*`].find((pattern) => {
    try {
      const filter = compileRegex(pattern);
      return typed !== '' && values.some((value) => filter.matches(value));
    } catch {
      // The value of an = matcher need not be a regex at all.
      return false;
    }
  });
}

function listed(lead: string, items: readonly string[]): string {
  if (items.length === 0) return '';
  const more = items.length - VALUES_SHOWN;
  const rest = more > 0 ? ` and ${formatCount(more)} more` : '';
  return ` ${lead} ${items.slice(0, VALUES_SHOWN).join(', ')}${rest}.`;
}

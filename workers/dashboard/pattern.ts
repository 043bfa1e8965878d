import { RE2JS } from 're2js';
import { FerulaError, messageOf } from '../model/errors';
import { regexSize } from '../model/regex-syntax';

/** A JavaScript regex from a dashboard. No method can hang: one that would take long throws. */
export interface Pattern {
  test(text: string): boolean;
  /** The first match, or with the flag `g` all of them. */
  matches(text: string): Match[];
  /** Replaces each of `matches` by a template with `$1`, `$<name>` and `$&`. */
  replace(text: string, template: string): string;
}

interface Match {
  index: number;
  /** The whole match comes first. */
  groups: (string | undefined)[];
  named: ReadonlyMap<string, string | undefined>;
}

type Search = (text: string) => Generator<Match>;

const LARGEST = 5000;
/** What one backtracking search may come to at the very worst. */
const MOST_STEPS = 2e8;
/** For all patterns together, between two pauses. */
const BUDGET_MS = 3000;
const CACHED = 500;

const cache = new Map<string, Pattern>();
let spent: number | undefined;

/** `/…/flags` may match anywhere. Bare text must match the whole, unless `anchored` is false. */
export function patternOf(written: string, anchored = true): Pattern {
  const [, body, flags = ''] = /^\/([^]*)\/([gimsuy]*)$/.exec(written) ?? [];
  const source = body ?? (anchored ? `^${written}$` : written);
  const key = `${flags}/${source}`;
  if (cache.size > CACHED) cache.clear();
  const pattern = cache.get(key) ?? timed(written, () => compile(source, flags, written));
  cache.set(key, pattern);
  return pattern;
}

function compile(source: string, flags: string, written: string): Pattern {
  if (regexSize(source) > LARGEST) throw refusal(written, 'is too large');
  const search = linearSearch(source, flags) ?? boundedSearch(source, flags, written);
  const matches = (text: string, all = flags.includes('g')) => {
    const found: Match[] = [];
    const searching = search(text);
    do {
      const { done, value } = timed(written, () => searching.next());
      if (done) break;
      found.push(value);
    } while (all);
    return found;
  };
  return {
    test: (text) => matches(text, false).length > 0,
    matches,
    replace(text, template) {
      let [result, from] = ['', 0];
      for (const { index, groups, named } of matches(text)) {
        result += text.slice(from, index);
        result += template.replace(/\$(?:(\d)|<(\w+)>|&)/g, (_, number = '0', name?: string) =>
          name ? (named.get(name) ?? '') : (groups[Number(number)] ?? ''),
        );
        if (result.length > text.length + LARGEST) throw refusal(written, 'makes too long a text');
        from = index + (groups[0]?.length ?? 0);
      }
      return result + text.slice(from);
    },
  };
}

/** Undefined for what RE2 lacks: lookarounds and backreferences. */
function linearSearch(source: string, flags: string): Search | undefined {
  const modes = [...'ims'].filter((flag) => flags.includes(flag)).join('');
  let regex: RE2JS;
  try {
    regex = RE2JS.compile(modes ? `(?${modes})${source}` : source);
  } catch {
    return undefined;
  }
  const names = Object.entries(regex.namedGroups());
  return function* (text) {
    for (const matcher = regex.matcher(text); matcher.find();) {
      const groups = Array.from(
        { length: regex.groupCount() + 1 },
        (_, i) => matcher.group(i) ?? undefined,
      );
      const named = new Map(names.map(([name, group]) => [name, groups[group]]));
      yield { index: matcher.start(), groups, named };
    }
  };
}

/** The platform's backtracking, on texts for which its worst case is known to be small. */
function boundedSearch(source: string, flags: string, written: string): Search {
  let regex: RegExp;
  try {
    regex = new RegExp(source, `${flags.replace(/[guy]/g, '')}g`);
  } catch (error) {
    throw refusal(written, `is not valid: ${messageOf(error).split(': ').at(-1)?.toLowerCase()}`);
  }
  const isAnchored = /^\^[^|]*$/.test(source) && !flags.includes('m');
  return function* (text) {
    const starts = isAnchored ? 1 : text.length + 1;
    if (!(starts * worstSteps(source, text.length + 1) <= MOST_STEPS)) {
      throw refusal(
        written,
        'could take too long; write it without lookarounds and backreferences',
      );
    }
    for (const match of text.matchAll(regex)) {
      const named = new Map(Object.entries(match.groups ?? {}));
      yield { index: match.index, groups: [...match], named };
    }
  };
}

/** In how many ways a piece can match at one place, and what trying all of them costs. */
type Effort = [ways: number, steps: number];

const TOKEN =
  /\\[^]|\[(?:\\[^]|[^\]\\])*\]|\(\?<?[=!]|\(\?[^:>]*[:>]|(?:[*+?]|\{\d+,?\d*\})\??|[^]/g;

/** An upper bound on the backtracking of a valid pattern from one start, in a text shorter than `size`. */
function worstSteps(source: string, size: number): number {
  const tokens = source.match(TOKEN) ?? [];
  let at = 0;

  function piece(): Effort {
    const token = tokens[at++];
    let [ways, steps]: Effort = token.startsWith('(')
      ? choices()
      : [1, /^\\[1-9k]/.test(token) ? size : 1];
    // A lookaround is never entered again once it has matched.
    if (/^\(\?<?[=!]/.test(token)) ways = 1;
    if (!/^([*+?]|\{\d)/.test(tokens.at(at) ?? '')) return [ways, steps];
    const count = tokens[at++];
    if (count.startsWith('?')) return [ways + 1, steps + 1];
    steps *= Math.max(size, parseInt(count.slice(1)) || 0);
    return ways > 1 ? [Infinity, Infinity] : [size, steps];
  }

  /** Reads up to the bracket that closes a group. */
  function choices(): Effort {
    const total: Effort = [0, 0];
    do {
      let [ways, steps] = [1, 1];
      while (at < tokens.length && tokens[at] !== '|' && tokens[at] !== ')') {
        const next = piece();
        [ways, steps] = [ways * next[0], steps + ways * next[1]];
      }
      total[0] += ways;
      total[1] += steps;
    } while (tokens[at++] === '|');
    return total;
  }

  return choices()[1];
}

function timed<T>(written: string, work: () => T): T {
  if (spent === undefined) queueMicrotask(() => (spent = undefined));
  spent ??= 0;
  if (spent > BUDGET_MS) throw refusal(written, 'takes too long');
  const started = performance.now();
  const result = work();
  spent += performance.now() - started;
  return result;
}

function refusal(written: string, cause: string): FerulaError {
  const shown = written.length > 80 ? `${written.slice(0, 80)}…` : written;
  return new FerulaError('input', `The regex ${shown} ${cause}.`);
}

import { RE2JS, RE2JSSyntaxException } from 're2js';
import { FerulaError, messageOf } from './errors';
import { simpleFilter } from './regex-shortcuts';
import { endsInQuote, MAX_REGEX_SIZE, regexSize, TOO_LARGE } from './regex-syntax';
import type { TextFilter } from './scan';

interface RegexOptions {
  /** Whether `.` matches a newline. The default is true, as in Prometheus 3. */
  dotAll?: boolean;
  /** Whether the pattern must match the whole text. The default is true. */
  anchored?: boolean;
  /** Whether a `\Q` may run to the pattern's end without its `\E`. The default is true. */
  openQuote?: boolean;
}

/** Compiles RE2 syntax to a test that takes linear time. Throws an `input` error for a bad pattern. */
export function compileRegex(pattern: string, options: RegexOptions = {}): TextFilter {
  const { dotAll = true, anchored = true, openQuote = true } = options;
  const shortcut = anchored ? simpleFilter(pattern, dotAll) : undefined;
  if (shortcut) return shortcut;
  const regex = compile(pattern, dotAll, openQuote);
  return { matches: anchored ? (text) => regex.testExact(text) : (text) => regex.test(text) };
}

/** Gives `template` with its groups filled in, or undefined when the whole text does not match. */
type Replacer = (text: string) => string | undefined;

/** `$$`, `$name` or `${name}`. As in Go, a bare name takes all the letters and digits it can. */
const REFERENCE = /\$(?:\$|([\p{L}\p{Nd}_]+)|\{([\p{L}\p{Nd}_]+)\})/gu;

/** What `label_replace` does to one value. A group that does not exist or did not match is empty. */
export function compileReplacer(
  pattern: string,
  template: string,
  { dotAll = true }: Pick<RegexOptions, 'dotAll'> = {},
): Replacer {
  const regex = compile(pattern, dotAll, false);
  const groups = new Map(Object.entries(regex.namedGroups()));
  for (let group = 0; group <= regex.groupCount(); group++) groups.set(String(group), group);
  return (text) => {
    const matcher = regex.matcher(text);
    if (!matcher.matches()) return undefined;
    return template.replace(REFERENCE, (reference, bare?: string, braced?: string) => {
      if (reference === '$$') return '$';
      const group = groups.get(bare ?? braced ?? '');
      return group === undefined ? '' : (matcher.group(group) ?? '');
    });
  };
}

/** A pattern that matches exactly `text`. */
export function escapeRegex(text: string): string {
  return text.replace(/[\\.+*?()|[\]{}^$]/g, '\\$&');
}

function compile(pattern: string, dotAll: boolean, openQuote: boolean): RE2JS {
  if (!openQuote && endsInQuote(pattern)) throw invalid(pattern, 'close the \\Q with \\E');
  if (regexSize(pattern) > MAX_REGEX_SIZE) throw invalid(pattern, `it comes to ${TOO_LARGE}`);
  try {
    return RE2JS.compile(pattern, dotAll ? RE2JS.DOTALL : 0);
  } catch (error) {
    const cause = error instanceof RE2JSSyntaxException ? error.getDescription() : messageOf(error);
    throw invalid(pattern, cause + remedyFor(pattern));
  }
}

function invalid(pattern: string, cause: string): FerulaError {
  const shown = pattern.length > 80 ? `${pattern.slice(0, 80)}…` : pattern;
  return new FerulaError('input', `invalid regular expression ${JSON.stringify(shown)}: ${cause}`);
}

function remedyFor(pattern: string): string {
  if (pattern.startsWith('*')) return '; write .* to match any text';
  if (/\(\?<?[=!]|\\[1-9]/.test(pattern)) return '; RE2 has no lookaround and no backreferences';
  return '';
}

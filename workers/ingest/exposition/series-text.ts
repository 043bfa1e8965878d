import { METRIC_NAME, putLabel, type Labels } from '../../model/labels';
import { unquote } from '../../model/quoting';
import { MAX_TAGS, TAG_LIMIT_CAUSE } from '../limits';
import { LineFault } from '../text/line-reader';

const NAME = String.raw`[^\s{}",=;\p{Cc}]+`;
const STRING = String.raw`"(?:[^"\\]|\\[^])*"`;
const METRIC = new RegExp(String.raw`^(${NAME})?[ \t]*`, 'u');
const LABEL = new RegExp(
  String.raw`\s*(?:(${NAME}|${STRING})\s*=\s*)?(${STRING})\s*(?:,|(?=\}))`,
  'uy',
);
const CLOSING = /\s*\}/y;

/** `promtool tsdb dump` names the metric as a label, and quotes as Go does. */
const DUMPED = /^\{(?:.*, )?__name__="/;

/** The format's three escapes. Any other backslash is literal. */
export function unescapeText(text: string): string {
  return text.replace(/\\(["\\n])/g, (_, letter) => (letter === 'n' ? '\n' : letter));
}

/**
 * Reads `up{job="a"}`, `{"a.b", job="a"}` or `{__name__="up"}`. Throws a `LineFault`. The names of
 * labels that are empty, and so left out, are added to `empty`.
 */
export function readSeriesText(text: string, empty?: string[]): Labels {
  const [opening = '', metric = ''] = METRIC.exec(text) ?? [];
  const labels: Record<string, string> = {};
  putLabel(labels, METRIC_NAME, metric);
  if (metric !== '' && opening.length === text.length) return labels;
  if (text[opening.length] !== '{') {
    throw new LineFault(
      opening.length,
      'The line does not start with a series, such as up{job="a"}.',
    );
  }
  const isDumped = DUMPED.test(text);
  const names = new Set(Object.keys(labels));
  let at = opening.length + 1;
  const read = (literal: string): string =>
    isDumped
      ? unquote(literal, (escape) => {
          throw new LineFault(at, `"${escape}" is no escape. Write a backslash twice.`);
        })
      : unescapeText(literal.slice(1, -1));

  for (; (CLOSING.lastIndex = at), !CLOSING.test(text); at = LABEL.lastIndex) {
    LABEL.lastIndex = at;
    const [, key = METRIC_NAME, value] = LABEL.exec(text) ?? [];
    if (!value) throw new LineFault(at, 'A label is not name="value", followed by a comma or "}".');
    const name = key.startsWith('"') ? read(key) : key;
    if (name === '') throw new LineFault(at, 'A label has no name. Give it one, or remove it.');
    if (names.has(name)) throw new LineFault(at, 'This label appears twice in the line. Keep one.');
    if (names.add(name).size > MAX_TAGS) throw new LineFault(at, TAG_LIMIT_CAUSE);
    putLabel(labels, name, read(value));
    if (value === '""') empty?.push(name);
  }
  if (CLOSING.lastIndex < text.length) {
    throw new LineFault(
      CLOSING.lastIndex,
      'Text follows the closing brace. Put a space before it.',
    );
  }
  return labels;
}

import { METRIC_NAME, putLabel, type Labels } from '../../model/labels';
import { unquote } from '../../model/quoting';
import { refuse } from './refuse';

const STRING = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|` + '`[^`]*`';
const METRIC = /^[a-zA-Z_:][\w:]*/;
const OPENING = /^\s*\{(?!\{)\s*/;
const LABEL = new RegExp(
  String.raw`(?:([a-zA-Z_]\w*|${STRING})\s*=\s*)?(${STRING})\s*(?:,\s*|(?=\}))`,
  'y',
);

/** Splits a line into the series that it starts with, such as `up{job="a"}`, and the rest. */
export function readSeriesName(line: string): { labels: Labels; rest: string } {
  const metric = METRIC.exec(line)?.[0] ?? '';
  const labels: Record<string, string> = {};
  putLabel(labels, METRIC_NAME, metric);
  const opening = OPENING.exec(line.slice(metric.length))?.[0];
  if (!opening) {
    if (metric === '') refuse(line, 'expected a series, such as up{job="a"}');
    return { labels, rest: line.slice(metric.length) };
  }
  let at = metric.length + opening.length;
  while (line[at] !== '}') {
    LABEL.lastIndex = at;
    const [text, key = METRIC_NAME, value] =
      LABEL.exec(line) ?? refuse(line.slice(at), 'expected name="value" or a closing brace');
    const name = /^\w/.test(key) ? key : readString(key);
    if (Object.hasOwn(labels, name)) refuse(text, 'the series has this label already');
    putLabel(labels, name, readString(value));
    at += text.length;
  }
  return { labels, rest: line.slice(at + 1) };
}

const WHOLE_STRING = new RegExp(`^(?:${STRING})$`);

export function readString(literal: string): string {
  if (!WHOLE_STRING.test(literal)) refuse(literal, 'expected text in quotes');
  return unquote(literal, (escape) => refuse(escape, 'it is not an escape sequence'));
}

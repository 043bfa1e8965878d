import { labelValue, METRIC_NAME, sortedNames, type Labels } from '../../model/labels';
import { formatValue } from '../../model/numbers';
import { quote } from '../../model/quoting';
import type { Source } from '../../model/source';
import type { Task } from '../../model/task';
import type { TimeRange } from '../../model/time';
import { patternOf } from '../pattern';

export interface Option {
  text: string;
  value: string;
}

/** A regex may leave few options of many series, so this is well above the limit on options. */
const MOST_LISTED = 100_000;

const optionOf = (text: string): Option => ({ text, value: text });

/** Splits at commas, and reads `label : value`. */
export function listedOptions(list: string): Option[] {
  return list
    .split(/(?<!\\),/)
    .map((entry) => entry.replaceAll('\\,', ',').trim())
    .filter(Boolean)
    .map((entry) => {
      const at = entry.lastIndexOf(' : ');
      return at < 0
        ? optionOf(entry)
        : { text: entry.slice(0, at).trim(), value: entry.slice(at + 3).trim() };
    });
}

/** Answers a variable's query, whose own variables are filled in. */
export async function askSource(source: Source, query: string, range: TimeRange, task: Task) {
  const [, name, inner = ''] = /^(\w+)\s*\(([^]*)\)$/.exec(query.trim()) ?? [];
  const argument = inner.trim();
  const listing = (selector: string) => ({
    ...range,
    limit: MOST_LISTED,
    match: /^(\{\s*\})?$/.test(selector) ? undefined : [selector],
  });
  switch (name) {
    case 'label_values': {
      const comma = argument.lastIndexOf(',');
      const label = argument
        .slice(comma + 1)
        .trim()
        .replace(/^"(.*)"$/, '$1');
      return source.labelValues(
        { ...listing(argument.slice(0, Math.max(0, comma)).trim()), label },
        task,
      );
    }
    case 'label_names':
      return source.labelNames(
        listing(argument && `{${METRIC_NAME}=~${quote(`.*${argument}.*`)}}`),
        task,
      );
    case 'metrics': {
      const names = await source.labelValues({ ...listing(''), label: METRIC_NAME }, task);
      return names.filter((metric) => patternOf(argument, false).test(metric));
    }
    case 'query_result': {
      const { type, series, text } = await source.query({ query: argument, time: range.end }, task);
      if (text) return [text.value];
      return series.slice(0, MOST_LISTED).map(({ labels, times, values }) => {
        const value = formatValue(values[0] ?? NaN);
        return type === 'scalar'
          ? value
          : `${spellSeries(labels)} ${value} ${times[0] ?? range.end}`;
      });
    }
    default:
      return query.trim() === ''
        ? []
        : (await source.series(listing(query), task)).map(spellSeries);
  }
}

function spellSeries(labels: Labels): string {
  const pairs = sortedNames(labels)
    .filter((name) => name !== METRIC_NAME)
    .map((name) => `${name}="${labels[name]}"`);
  return `${labelValue(labels, METRIC_NAME)}{${pairs.join()}}`;
}

/** What a variable's regex picks from one text. */
export function pickOptions(text: string, regex: string): Option[] {
  if (regex === '') return [optionOf(text)];
  const matches = patternOf(regex).matches(text);
  const named = (name: string) => matches.map((match) => match.named.get(name)).find(Boolean);
  const [label, value] = [named('text'), named('value')];
  if (label ?? value) return [{ text: label ?? value ?? '', value: value ?? label ?? '' }];
  return matches.map(({ groups }) => optionOf(groups.length > 1 ? (groups[1] ?? '') : text));
}

const byCode = (a: string, b: string) => Number(a > b) - Number(a < b);
const firstNumber = (text: string) => Number(/\d+/.exec(text)?.[0] ?? -1);

/** For Grafana's sorts 1, 3, 5 and 7. The next even number reverses each. */
const ORDERS: ((a: string, b: string) => number)[] = [
  byCode,
  (a, b) => firstNumber(a) - firstNumber(b),
  (a, b) => byCode(a.toLowerCase(), b.toLowerCase()),
  new Intl.Collator('en', { numeric: true, sensitivity: 'base' }).compare,
];

/** Drops duplicates, and sorts. */
export function tidyOptions(options: readonly Option[], sort: number): Option[] {
  const byValue = new Map<string, Option>();
  for (const option of options) if (!byValue.has(option.value)) byValue.set(option.value, option);
  const order = sort >= 1 ? ORDERS.at(Math.floor((sort - 1) / 2)) : undefined;
  if (!order) return [...byValue.values()];
  const sorted = [...byValue.values()].sort((a, b) => order(a.text, b.text));
  return sort % 2 === 0 ? sorted.reverse() : sorted;
}

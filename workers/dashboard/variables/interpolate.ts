import { FerulaError } from '../../model/errors';
import { quote, quoteName } from '../../model/quoting';
import { escapeRegex } from '../../model/regex';
import {
  escapeIn,
  findInText,
  findReferences,
  substitute,
  VALUE_FORMATS,
  type Reference,
} from '../../model/variables';
import { childrenOf, type Expr } from '../../promql/syntax/ast';
import { parse } from '../../promql/syntax/parse';
import { lookUp } from '../json';

/** What a variable stands for. */
export interface Binding {
  name: string;
  values: string[];
  /** The whole selection for people, such as `All`. */
  text: string;
  /** Each value for people, where that differs. */
  texts?: string[];
  /** Set for `multi` and `includeAll`: even a lone value is escaped as a regex. */
  isRegex?: boolean;
  /** While All is chosen, the text that stands for it, as it is. */
  allValue?: string;
  /** The values are ad hoc filters. */
  isAdhoc?: boolean;
}

/** Of two bindings of one name, the later counts. */
export type Scope = readonly Binding[];

const LONGEST = 2_000_000;

export const bind = (name: string, value: string): Binding => ({
  name,
  values: [value],
  text: value,
});

export const bindingOf = (scope: Scope, name: string) => scope.findLast((one) => one.name === name);

function asRegex(values: string[]): string {
  const escaped = values.map(escapeRegex);
  return escaped.length === 1 ? escaped[0] : `(${escaped.join('|')})`;
}

const FORMATS: Record<string, (binding: Binding) => string> = {
  pipe: ({ values }) => values.join('|'),
  regex: ({ values }) => asRegex(values),
  text: ({ text }) => text,
  glob: ({ values }) => (values.length > 1 ? `{${values.join()}}` : values.join()),
  json: ({ values, isRegex }) => JSON.stringify(isRegex ? values : values.join()),
  percentencode: ({ values }) =>
    new URLSearchParams({ '': values.join() }).toString().slice(1).replaceAll('+', '%20'),
  queryparam: ({ name, values }) =>
    new URLSearchParams(values.map((value) => [`var-${name}`, value])).toString(),
  html: ({ text }) => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`),
};

/** Any other format, such as `raw` and `csv`, joins by commas. */
function inFormat(binding: Binding, format: string): string {
  if (binding.allValue && !['text', 'html', 'percentencode'].includes(format))
    return binding.allValue;
  const each = VALUE_FORMATS.get(format) ?? String;
  return lookUp(FORMATS, format)?.(binding) ?? binding.values.map(each).join();
}

/** An unknown name stays as it is written. */
function fill(
  text: string,
  references: Reference[],
  scope: Scope,
  spell: (binding: Binding, reference: Reference) => string,
): string {
  let length = text.length;
  const bindings = new Map(references.length > 0 ? scope.map((one) => [one.name, one]) : []);
  return substitute(text, references, (reference) => {
    const binding = bindings.get(reference.name);
    const value = binding ? spell(binding, reference) : text.slice(reference.from, reference.to);
    if ((length += value.length) <= LONGEST) return value;
    throw new FerulaError('limit', `With $${reference.name} filled in, a text grows too long.`);
  }).text;
}

/** Fills in a title, legend or other text that is not PromQL. */
export function fillText(text: string, scope: Scope, usualFormat = 'text'): string {
  return fill(text, findInText(text), scope, (binding, { format }) =>
    inFormat(binding, format ?? usualFormat),
  );
}

/** Fills in PromQL as Grafana does, except that a value never breaks out of its string. */
export function fillQuery(query: string, scope: Scope): string {
  return fill(query, findReferences(query), scope, (binding, { format, quote }) => {
    const { allValue, isRegex, values } = binding;
    if (format && (format !== 'regex' || allValue)) return inFormat(binding, format);
    return allValue || escapeIn(quote, isRegex || format ? asRegex(values) : values.join());
  });
}

/** Adds the scope's ad hoc filters to every selector. */
export function addFilters(query: string, scope: Scope): string {
  const matchers = scope
    .flatMap(({ isAdhoc, values }) => (isAdhoc ? values : []))
    .map((filter) => {
      const [, key, operator, value] = /^([^|]+)\|(=~|!~|!=|=)\|([^]*)$/.exec(filter) ?? [];
      if (key) return `${quoteName(key)}${operator}${quote(value)}`;
      throw new FerulaError('input', `The filter "${filter}" is not of the form label|=|value.`);
    })
    .join(', ');
  if (matchers === '') return query;
  const startsOf = (expr: Expr): number[] =>
    expr.kind === 'selector' ? [expr.span.from] : childrenOf(expr).flatMap(startsOf);
  return startsOf(parse(query))
    .sort((a, b) => b - a)
    .reduce((text, start) => {
      const rest = text
        .slice(start)
        .replace(
          /^([\w:]*)(?:\s*(\{)\s*(\})?)?/,
          (_, name: string, open?: string, close?: string) =>
            open && !close ? `${name}{${matchers}, ` : `${name}{${matchers}}`,
        );
      return text.slice(0, start) + rest;
    }, query);
}

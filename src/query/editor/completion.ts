import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import {
  analyzeCompletion,
  computeStartCompletePosition,
  ContextKind,
  HybridComplete,
  type Context,
} from '@prometheus-io/codemirror-promql/dist/esm/complete/hybrid';
import { formatLabels, METRIC_NAME, putLabel } from '../../../workers/model/labels';
import { describeMetrics } from '../../../workers/model/metric-kind';
import { quote, quoteName } from '../../../workers/model/quoting';
import { asLiteral } from '../variables/variables';
import type { Suggestions } from './suggestions';

/** Knows the language's own words, and nothing of the data. */
const language = new HybridComplete();

/** After these a query may be whole, and a list that opened by itself would be in Enter's way. */
const AT_REST = /([)\]}"'`]|[^\s,(]\s+|(?<![\w:])\d[\w.]*|\$\w*)$/;
const CLOSED_STRING = /^(["'`]).*\1$/s;

interface Place {
  context: Context;
  typed: string;
  inString: boolean;
  /** The text of the selector or aggregation around the cursor. */
  around: string;
}

type Found = { options: Completion[]; complete: boolean };
type Finder = (suggestions: Suggestions, place: Place) => Promise<Found>;

const inQuotes = (text: string) => asLiteral(quote(text)).slice(1, -1);

const FINDERS: Partial<Record<ContextKind, Finder>> = {
  async [ContextKind.MetricName](suggestions, { typed, inString }) {
    const [{ texts, complete }, metadata] = await Promise.all([
      suggestions.values(METRIC_NAME, {}, typed),
      suggestions.metadata(),
    ]);
    const options = describeMetrics(texts, metadata).map(({ name, type, help }) => ({
      label: name,
      apply: inString ? inQuotes(name) : asLiteral(formatLabels({ [METRIC_NAME]: name })),
      type: 'metric',
      detail: type || 'metric',
      info: help || undefined,
      boost: 1,
    }));
    return { options, complete };
  },

  async [ContextKind.LabelName](suggestions, { context, typed, inString }) {
    const { texts, complete } = await suggestions.names(context.metricName ?? '', typed);
    const apply = inString ? inQuotes : (name: string) => asLiteral(quoteName(name));
    return {
      options: texts.map((label) => ({ label, apply: apply(label), type: 'label' })),
      complete,
    };
  },

  async [ContextKind.LabelValue](suggestions, { context, typed, around }) {
    const { labelName = '', metricName = '', matchers = [] } = context;
    const labels: Record<string, string> = {};
    putLabel(labels, METRIC_NAME, metricName);
    for (const { name, value } of matchers) {
      const exact = around.includes(`${name}="${value}"`) && !/[$\\]/.test(value);
      if (exact && name !== labelName) putLabel(labels, name, value);
    }
    const { texts, complete } = await suggestions.values(labelName, labels, typed);
    return {
      options: texts.map((label) => ({ label, apply: inQuotes(label), type: 'value' })),
      complete,
    };
  },
};

/** Completes functions and keywords, and the metrics, labels and values of a source. */
export async function complete(
  request: CompletionContext,
  suggestions: Suggestions,
): Promise<CompletionResult | null> {
  const { state, pos, explicit } = request;
  const node = syntaxTree(state).resolve(pos, -1);
  const isString = node.name === 'StringLiteral';
  const closed = isString && CLOSED_STRING.test(state.sliceDoc(node.from, node.to));
  const inString = isString && !(closed && pos === node.to);
  if (isString && !inString) return null;
  if (!explicit && !inString && AT_REST.test(state.sliceDoc(Math.max(0, pos - 80), pos))) {
    return null;
  }
  const from = computeStartCompletePosition(state, node, pos);
  const selector = node.parent?.parent ?? node;
  const place = {
    typed: state.sliceDoc(from, pos),
    inString,
    around: state.sliceDoc(selector.from, selector.to),
  };
  const [words, ...found] = await Promise.all([
    language.promQL(request),
    ...analyzeCompletion(state, node, pos).flatMap(
      (context) => FINDERS[context.kind]?.(suggestions, { ...place, context }) ?? [],
    ),
  ]);
  if (!words) return null;
  return {
    from,
    to: inString && closed ? node.to - 1 : words.to,
    options: [...found.flatMap(({ options }) => options), ...words.options],
    validFor: found.every((part) => part.complete) ? words.validFor : undefined,
  };
}

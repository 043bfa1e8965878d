import { CompletionContext } from '@codemirror/autocomplete';
import { EditorState } from '@codemirror/state';
import { LanguageType, promQLLanguage } from '@prometheus-io/codemirror-promql';
import { expect, test } from 'vitest';
import { sourceWith } from '../testing/source';
import { complete } from './completion';
import { MOST_LISTED, MOST_OFFERED, Suggestions } from './suggestions';

const suggestions = new Suggestions(
  await sourceWith([
    'up,job=api,zone=east value=1 1700000000000000000',
    'up,job=d"b,zone=west value=1 1700000000000000000',
    ...Array.from(
      { length: MOST_LISTED + 500 },
      (_, i) => `wide,pod=pod.${i} value=1 1700000000000000000`,
    ),
  ]),
);

/** The query as each completion of one type would leave it; `|` is the cursor. */
async function completed(text: string, type: string): Promise<string[] | undefined> {
  const doc = text.replace('|', '');
  const state = EditorState.create({ doc, extensions: promQLLanguage(LanguageType.PromQL) });
  const result = await complete(
    new CompletionContext(state, text.indexOf('|'), false),
    suggestions,
  );
  return result?.options
    .filter((option) => option.type === type)
    .map(
      ({ apply, label }) =>
        doc.slice(0, result.from) + String(apply ?? label) + doc.slice(result.to),
    );
}

test.each([
  ['rate(u|)', 'metric', ['rate(up)', 'rate(wide)']],
  ['up{|}', 'label', ['up{job}', 'up{zone}']],
  ['sum by (|) (wide)', 'label', ['sum by (pod) (wide)']],
  ['up{job="|"}', 'value', ['up{job="api"}', 'up{job="d\\"b"}']],
  ['up{job="api", zone="e|"}', 'value', ['up{job="api", zone="east"}']],
])('completes %s', async (text, type, expected) => {
  expect(await completed(text, type)).toEqual(expected);
});

test('functions are offered, and nothing where a query may be whole', async () => {
  expect(await completed('histo|', 'function')).toContain('histogram_quantile');
  for (const text of ['up |', 'sum(up)|', 'up > 1|', 'up offset 5m|', 'up{job="api"|}']) {
    expect(await completed(text, 'function'), text).toBeUndefined();
  }
});

test('a long listing is cut, and what is past the cut is still found', async () => {
  expect(await completed('wide{pod="|"}', 'value')).toHaveLength(MOST_OFFERED);
  expect(await completed('wide{pod="D.999|"}', 'value')).toEqual(['wide{pod="pod.999"}']);
});

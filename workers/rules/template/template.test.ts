import { expect, test } from 'vitest';
import { compileTemplate } from './template';

const subject = { labels: { job: 'api' }, value: 1234.5 };

test.each([
  [
    '{{ $labels.job | toUpper }} at {{ $value }}',
    '{{ $labels.job | toUpper }} at 1234.5',
    'toUpper',
  ],
  [
    '{{ $externalLabels.dc }}/{{ .Labels.job }}',
    '{{ $externalLabels.dc }}/api',
    '$externalLabels.dc',
  ],
  [
    '{{ with query "up" }}{{ if . }}{{ .Value }}{{ end }}{{ end }} {{ $value }}',
    '{{ with query "up" }}{{ if . }}{{ .Value }}{{ end }}{{ end }} 1234.5',
    'with',
  ],
  ['{{/* }} */}}{{ "}}" }}{{ $labels.job }} {{ $value', '}}api {{ $value', 'never closed'],
])('%s keeps what is not supported', (text, expanded, cause) => {
  const template = compileTemplate(text);
  expect(template.expand(subject)).toBe(expanded);
  expect(template.skipped).toMatchObject([{ message: expect.stringContaining(cause) }]);
});

test('a value that a function cannot take gives an error in place of the text', () => {
  expect(compileTemplate('{{ $labels.job | humanize }}').expand(subject)).toMatch(
    /^<error expanding/,
  );
});

test('values that are not finite are spelled out', () => {
  const { expand } = compileTemplate(
    '{{ humanize $value }} {{ humanizeDuration $value }} {{ printf "%.1f" $value }}',
  );
  expect([NaN, -Infinity].map((value) => expand({ labels: {}, value }))).toEqual([
    'NaN NaN NaN',
    '-Inf -Inf -Inf',
  ]);
});

import { expect, test } from 'vitest';
import { locate, type Remark } from '../../model/remark';
import { filesOf, objectsOf } from './kubernetes';
import { YamlText } from './yaml-text';

function faultsOf(text: string): string[] {
  const remarks: Remark[] = [];
  const yaml = new YamlText(text, remarks);
  for (const root of yaml.roots) yaml.plain(root);
  return locate(text, remarks).map(({ line, message }) => `${line}: ${message}`);
}

const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join('\n');

test.each([
  `groups: ${'['.repeat(3000)}${']'.repeat(3000)}`,
  `${'- '.repeat(20_000)}a\nb`,
  lines(500, (i) => `${' '.repeat(i)}a:`),
  `a0: &a0 {}\n${lines(500, (i) => `a${i + 1}: &a${i + 1} {<<: *a${i}}`)}`,
])('deep YAML is refused by its depth (%#)', (text) => {
  expect(faultsOf(text)).toEqual([expect.stringContaining('over 100 levels deep')]);
});

test('100 levels are read', () => {
  expect(faultsOf(`${'['.repeat(100)}a${']'.repeat(100)}`)).toEqual([]);
});

test('aliases may neither multiply without end nor hold themselves', () => {
  const bomb = lines(30, (i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);
  expect(faultsOf(`a0: &a0 x\n${bomb}`)).toEqual([expect.stringContaining('1,000,000 values')]);
  expect(faultsOf('b: 1\na: &a [*a]')).toEqual([expect.stringMatching(/^2: No anchor/)]);
});

test('a repeated key is found by its line', () => {
  expect(faultsOf('a: 1\nb: 2\na: 3')).toEqual([expect.stringMatching(/^3: .*must be unique/)]);
});

test.each([
  '*hunter2',
  '|hunter2',
  '"\\Uhunter2x"',
  '!hunter2!',
  '!a!hunter2 x',
  ']hunter2',
  '"a"hunter2',
])('the fault in "password: %s" is told without the password', (value) => {
  const faults = faultsOf(`password: ${value}\n`).join();
  expect(faults).toMatch(/^1: /);
  expect(faults).not.toContain('hunter');
});

test('files are found in ConfigMaps and Secrets, also in a List', () => {
  const items = [
    { kind: 'ConfigMap', data: { a: 'one' } },
    { kind: 'Secret', data: { b: 'dHfDtg==' }, stringData: { c: 'three' } },
  ];
  const yaml = new YamlText(JSON.stringify({ kind: 'List', items }), []);
  const files = objectsOf(yaml).flatMap((object) => filesOf(yaml, object));
  expect(files.map(({ name, text }) => name + text)).toEqual(['aone', 'cthree', 'btwö']);
});

test('no-break spaces count as spaces before a value, and stay within one', () => {
  const yaml = new YamlText('a:\n_-_b:_c_d\n'.replaceAll('_', '\u00a0'), []);
  expect(yaml.plain(yaml.roots[0])).toEqual({ a: [{ b: 'c\u00a0d' }] });
});

import { expect, test } from 'vitest';
import { asksForHelp, parseArguments } from './arguments';

const OPTIONS = {
  time: { value: 'T', help: '' },
  json: { help: '' },
  remote: { value: 'URL', multiple: true, help: '' },
} as const;

test.each([
  [['up', '--time', '5', 'a.lp', '--json'], ['up', 'a.lp'], { time: '5', json: true }],
  [['-up', '-'], ['-up', '-'], {}],
  [['-a-b', '--time=--json'], ['-a-b'], { time: '--json' }],
  [['--1 ^ 2', '--time', '-5'], ['--1 ^ 2'], { time: '-5' }],
  [['--json', '--', '--up', '--json'], ['--up', '--json'], { json: true }],
  [['--remote', 'a', '--remote=b', ''], [''], { remote: ['a', 'b'] }],
])('reads %j', (args, operands, values) => {
  expect(parseArguments(args, OPTIONS)).toEqual({ operands, values });
});

test.each([
  [['--tme', '5'], 'There is no option --tme. Choose from --time, --json, --remote, --help.'],
  [['--constructor'], 'There is no option --constructor.'],
  [['--time'], '--time needs a value: --time T.'],
  [['--time', '--json'], '--time needs a value: --time T.'],
  [['--json=no'], '--json takes no value.'],
  [['--time', '1', '--time', '2'], '--time is given twice.'],
])('refuses %j', (args, message) => {
  expect(() => parseArguments(args, OPTIONS)).toThrow(message);
});

test('help is asked for only before --', () => {
  expect(asksForHelp(['up', '-h'])).toBe(true);
  expect(asksForHelp(['--', '--help'])).toBe(false);
});

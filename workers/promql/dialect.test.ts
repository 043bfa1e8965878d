import { expect, it } from 'vitest';
import { dialectOf } from './dialect';

it.each([
  ['2.42.0+ds', { version: '2.42.0', zeroClampLast: false, leftOpenWindows: false }],
  ['2', { averageFromSum: true, leftOpenWindows: false }],
  ['v3.0.0-rc.1', { leftOpenWindows: true, leftOpenSubqueries: false }],
  ['3.9', { mergesNegatedSeries: true, fillModifiers: false }],
  ['3.10', { fillModifiers: true }],
])('reads %s', (version, switches) => {
  expect(dialectOf(version)).toMatchObject(switches);
});

it.each([undefined, '', '3', '3.99'])('has every switch on for %j', (version) => {
  expect(Object.values(dialectOf(version))).not.toContain(false);
});

it.each(['latest', '1.8', '2.x', '3.1.2.3'])('refuses %s', (version) => {
  expect(() => dialectOf(version)).toThrow('such as 2.42');
});

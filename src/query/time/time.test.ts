import { expect, test } from 'vitest';
import { readTime } from './read-time';
import { readWindow, windowText } from './read-window';
import { stepsOf } from './step';
import { fitData, fitWindow, shiftWindow, windowOf, zoomOut } from './window';

const NOON = Date.parse('2024-03-09T12:00:00Z');
const HOUR = 3_600_000;

test.each([
  ['2024-03-09 12:00', NOON],
  [' 2024-03-09T14:00:00.25+02:00 ', NOON + 250],
  ['2024-03-09 17:30:00 UTC+05:30', NOON],
  ['2024-03-09', NOON - 12 * HOUR],
  ['now - 90m', NOON - 1.5 * HOUR],
  ['1709985600', NOON],
  ['1709985600000', NOON],
  ['1709985600000000000', NOON],
  ['2 hours ago', NOON - 2 * HOUR],
  ['yesterday 9:00', NOON - 27 * HOUR],
])('reads the time %j', async (text, time) => {
  expect(await readTime(text, NOON, 'utc')).toBe(time);
});

test.each(['', 'soon', '2024-02-30 10:00', '2024-03-09 25:00', 'now-2x', '2 hours ago or so'])(
  'refuses the time %j',
  async (text) => {
    await expect(readTime(text, NOON, 'utc')).rejects.toThrow('is not a time');
  },
);

test('a window comes back from its texts, and may not end before it starts', async () => {
  for (const window of [{ duration: HOUR }, { duration: 1500, end: NOON + 1 }]) {
    expect(await readWindow(windowText(window, 'utc'), NOON, 'utc')).toEqual(window);
  }
  await expect(readWindow({ from: 'now', to: 'now-1h' }, NOON, 'utc')).rejects.toThrow(
    'ends before it starts',
  );
});

test('moving and zooming', () => {
  const window = { duration: HOUR, end: NOON };
  expect(shiftWindow(window, -1)).toEqual({ duration: HOUR, end: NOON - HOUR / 2 });
  expect(zoomOut(window)).toEqual({ duration: 2 * HOUR, end: NOON + HOUR / 2 });
  expect(zoomOut({ duration: HOUR })).toEqual({ duration: 2 * HOUR });
  expect(windowOf({ start: NOON - 9999.5, end: NOON - 0.5 })).toEqual({
    duration: 10_000,
    end: NOON,
  });
});

test('a window from the past stops at the present, unless it is moved on from there', () => {
  const earlier = shiftWindow({ duration: HOUR }, -1);
  expect(shiftWindow(earlier, 1)).toEqual({ duration: HOUR });
  expect(zoomOut(earlier)).toEqual({ duration: 2 * HOUR });
  expect(shiftWindow({ duration: HOUR }, 1).end).toBeGreaterThan(Date.now());
});

test('fitting centres a single scrape, and shows strays only when asked twice', () => {
  expect(fitWindow({ start: NOON, end: NOON })).toEqual({ duration: 60_000, end: NOON + 30_000 });
  const span = { start: 0, end: NOON, bulk: { start: NOON - HOUR, end: NOON } };
  const first = fitData(span, { duration: 1 });
  expect([first.duration, fitData(span, first).duration]).toEqual([HOUR, NOON]);
});

test('an automatic step lands on the end of the range, and a fixed one on its start', () => {
  const window = { duration: HOUR + 7000, end: NOON };
  expect(stepsOf({ window, resolution: 'medium' })).toEqual({
    start: NOON - HOUR,
    end: NOON,
    step: 15_000,
  });
  expect(stepsOf({ window, resolution: 60_000 }).start).toBe(NOON - HOUR - 7000);
});

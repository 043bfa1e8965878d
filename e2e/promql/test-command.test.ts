import { expect, it } from 'vitest';
import { runFerula } from '../servers';

const SCRIPT = `load 1m
  a 1 2 3

eval instant at 2m a
  a 3

eval instant at 2m count_over_time(a[2m])
  {} 3
`;

it('prints a diff and the totals, and exits with 1', async () => {
  expect(await runFerula(['test', '-'], { input: SCRIPT })).toEqual({
    code: 1,
    stdout:
      'FAIL -:7: eval instant at 2m count_over_time(a[2m])\n  - {} 3\n  + {} 2\n\n1 passed, 1 failed\n',
    stderr: '',
  });
});

it('evaluates in a dialect, and reads a script that Windows saved', async () => {
  const input = Buffer.from(`\ufeff${SCRIPT.replaceAll('\n', '\r\n')}`, 'utf16le');
  const finished = await runFerula(['test', '-', '--dialect', '2.42'], { input });
  expect(finished).toEqual({ code: 0, stdout: '2 passed, 0 failed\n', stderr: '' });
});

it('refuses a file that is not text', async () => {
  const { code, stderr } = await runFerula(['test', '-'], { input: 'load\0\0 1m' });
  expect([code, stderr]).toEqual([1, expect.stringContaining('is not text')]);
});

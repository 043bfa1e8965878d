import { expect, test } from 'vitest';
import { Pacer } from '../../model/task';
import type { Definition } from '../rule';
import { Alerter } from '../run/alerter';
import { parseExternalLabels, sentAlerts } from './sending';

/** A sign for each evaluation: `x` gives the series, `.` nothing, `2` one more, and `!` fails. */
async function evaluate(story: string, more: Partial<Definition> = {}) {
  const alerter = new Alerter({
    ...{ kind: 'alert', name: 'A', query: '', labels: [], for: 0, keepFiringFor: 0 },
    ...{ interval: 60_000, queryOffset: 0, limit: 1, ...more },
  });
  const step = alerter.definition.interval;
  for (const [i, sign] of [...story].entries()) {
    const series = ['a', 'b'].slice(0, '.x2'.indexOf(sign)).map((n) => ({
      labels: { n },
      times: Float64Array.of(i * step),
      values: Float64Array.of(1),
    }));
    const failure = sign === '!' ? 'failed' : undefined;
    await alerter.accept({ start: i * step, step, count: 1, series, failure }, new Pacer());
  }
  return { alerter, end: (story.length - 1) * step };
}

test.each<[string, string, string, Partial<Definition>?]>([
  ['an end is resent for 15 minutes', 'xx' + '.'.repeat(20), '0-2 4 6 8 10 12 14 16'],
  ['until it is pending again', 'xx.....x....', '1-2 4 6', { for: 60_000 }],
  ['and not while evaluations fail', 'x..!!...', '0-1 5 7'],
  ['a short outage goes unnoticed', 'xxx!!xx', '0-'],
  ['a long one resolves it, four minutes after the last send', 'xxxx!!!!xx', '0-6!, 8-'],
  ['even if the data ends in it', 'xx!!!!', '0-4!'],
  ['its true end comes as a resend', 'xx!!!!...', '0-4! 6 8'],
  ['the limit sends no end', 'xxx2.....', '0-6!'],
  ['so one that comes back in time has never ended', 'xxx2x..', '0-5'],
  ['a long interval lasts four times as long', 'x!!!!x', '0-20!, 25-', { interval: 300_000 }],
  ['the offset delays it all', 'x...', '1-2 4', { queryOffset: 60_000 }],
])('%s', async (_, story, expected, more) => {
  const { alerter, end } = await evaluate(story, more);
  const [{ firings }] = sentAlerts([alerter], { end, externalLabels: {} });
  const spelled = firings.map(({ start, end, ongoing, expired, resent = [] }) =>
    [
      `${start / 60_000}-${ongoing ? '' : end / 60_000}${expired ? '!' : ''}`,
      ...resent.map((time) => time / 60_000),
    ].join(' '),
  );
  expect(spelled.join(', ')).toBe(expected);
});

test('external labels fill in only what an alert lacks', async () => {
  const { alerter, end } = await evaluate('x');
  const externalLabels = parseExternalLabels('n=other, region="eu west",');
  const [{ labels }] = sentAlerts([alerter], { end, externalLabels });
  expect(labels).toEqual({ alertname: 'A', n: 'a', region: 'eu west' });
});

test.each(['cluster: prod', 'a=b c=d', 'a!=b', 'a=~"("'])('%s is no list of labels', (text) => {
  expect(() => parseExternalLabels(text)).toThrow('Write external labels as');
});

import { stringify } from 'yaml';
import type { Labels } from '../../../model/labels';
import { checkConfig } from '../open';
import { replay } from '../replay';
import type { FiredAlert } from '../report';

/** Seconds at which an alert fires and resolves, by turns. It is named by its label `n`. */
export function fired(n: string, turns: number[], labels: Labels = {}): FiredAlert {
  const firings = turns.flatMap((start, i) => {
    const end = turns.at(i + 1);
    return i % 2 ? [] : { start: start * 1000, end: (end ?? start) * 1000, ongoing: !end };
  });
  return { labels: { n, ...labels }, firings };
}

/** With the end of its one firing sent again at these seconds. */
export const resending = ({ labels, firings }: FiredAlert, ...seconds: number[]): FiredAlert => ({
  labels,
  firings: [{ ...firings[0], resent: seconds.map((time) => time * 1000) }],
});

export function configOf(written: object) {
  const { config, remarks } = checkConfig(stringify(written));
  if (!config) throw new Error(remarks[0].message);
  return config;
}

/** Such as `8 hook: b c -a`, where a has resolved. */
export const spell = (seconds: number, receiver: string, firing: string[], resolved: string[]) =>
  `${seconds} ${receiver}: ${[...firing.sort(), ...resolved.sort().map((n) => `-${n}`)].join(' ')}`;

export async function replayed(written: object, alerts: FiredAlert[], seconds: number) {
  const result = await replay(configOf(written), alerts, seconds * 1000);
  const names = (list: number[]) => list.map((alert) => alerts[alert].labels.n);
  const sent = result.notifications.map(({ time, receiver, firing, resolved }) =>
    spell(time / 1000, receiver, names(firing), names(resolved)),
  );
  return { ...result, sent };
}

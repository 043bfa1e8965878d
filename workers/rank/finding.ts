import { formatDuration } from '../model/time';
import type { Reading } from './queries';
import type { Silence } from './silences';

/** What a series did in the window. */
export type Finding =
  | { kind: 'still' }
  | { kind: Silence['kind']; time: number; length?: number }
  /** `later` if `usual` is what followed the window. */
  | { kind: 'step' | 'spike'; time: number; usual: number; reached: number; later: boolean };

/** A move that is over within this many samples is a spike. */
const SPIKE_SAMPLES = 3;

/** Tells what the samples `[from, to)` did, against those before them. Time may run backwards. */
export function describeMove(
  { times, values }: { times: Float64Array; values: Float64Array },
  from: number,
  to: number,
): Finding {
  if (from === 0 || from === to) return { kind: 'still' };
  const usual = median(values.slice(Math.max(0, from - Math.max(5, to - from)), from));
  const offsets = values.slice(from, to).map((value) => value - usual);
  const peak = offsets.reduce((far, offset) => (Math.abs(offset) > Math.abs(far) ? offset : far));
  if (peak === 0) return { kind: 'still' };
  const isFar = (offset: number) => offset / peak >= 0.5;
  const far = offsets.filter(isFar);
  // A ramp began where it was still a tenth as far out.
  let onset = offsets.findIndex(isFar);
  while (onset > 0 && offsets[onset - 1] / peak > 0.1) onset--;
  const returns = !isFar(values[Math.min(to, values.length - 1)] - usual);
  const isSpike =
    returns && far.length <= SPIKE_SAMPLES && onset + SPIKE_SAMPLES >= offsets.findLastIndex(isFar);
  return {
    kind: isSpike ? 'spike' : 'step',
    time: times[from + onset],
    usual,
    reached: usual + (isSpike ? peak : median(far)),
    later: times[from] < times[from - 1],
  };
}

const median = (values: Float64Array) => values.sort()[values.length >> 1];

/** How a screen or a terminal spells things. */
export interface Spelling {
  value(value: number, digits: number): string;
  time(time: number): string;
}

const SUBJECTS: Partial<Record<Reading, string>> = {
  value: 'value',
  rate: 'rate',
  slope: 'slope',
  observations: 'rate',
};

/** `rate rose from 7/s to 21/s at 14:05:30` */
export function sentenceOf(
  { finding, reading, quantile }: { finding: Finding; reading: Reading; quantile?: number },
  spell: Spelling,
): string {
  if (finding.kind === 'still') return 'did not change';
  const at = `at ${spell.time(finding.time)}`;
  if (!('usual' in finding)) {
    const { kind, length = 0 } = finding;
    const lasted = formatDuration(Math.round(length / 1000) * 1000 || length);
    return {
      appeared: `started reporting ${at}`,
      vanished: `stopped reporting ${at}`,
      paused: `stopped reporting ${at}, for ${lasted}`,
      resumed: `came back ${at}, after ${lasted}`,
    }[kind];
  }
  const subject =
    SUBJECTS[reading] ?? (quantile === 0.5 ? 'median' : `${100 * (quantile ?? 0)}th percentile`);
  const differ = (digits: number) =>
    spell.value(finding.usual, digits) !== spell.value(finding.reached, digits);
  const digits = [3, 5, 8].find(differ) ?? 15;
  const [usual, reached] = [finding.usual, finding.reached].map((one) => spell.value(one, digits));
  if (finding.later) return `${subject} was ${reached} ${at}, against ${usual} afterwards`;
  const [down, up] = finding.kind === 'spike' ? ['dipped', 'spiked'] : ['fell', 'rose'];
  return `${subject} ${finding.reached > finding.usual ? up : down} from ${usual} to ${reached} ${at}`;
}

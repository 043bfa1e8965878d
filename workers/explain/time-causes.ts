import type { Diagnosis, Fix } from '../model/explanation';
import type { Call, Duration, Selector, Subquery } from '../promql/syntax/ast';
import type { Probe } from './probe';
import { spellSelector, splitSelector } from './rewrite';
import { BLIND_SEARCH, RESOLUTION, roughly, roundedUp, SampleTimes } from './sample-times';

/** A window of this many gaps still holds two samples when a scrape is missed. */
const GAPS_PER_WINDOW = 4;
const LEAST_RANGE = 60_000;

function widenRange(probe: Probe, range: Duration, milliseconds: number): Fix {
  const window = roundedUp(milliseconds);
  return { label: `Widen the window to ${window}`, query: probe.replacing(range, window) };
}

function widen(probe: Probe, selector: Selector, milliseconds: number): Fix {
  if (selector.range) return widenRange(probe, selector.range, milliseconds);
  const window = roundedUp(milliseconds);
  const [head, tail] = splitSelector(probe, selector);
  const query = probe.replacing(selector, `last_over_time(${head}[${window}]${tail})`);
  return { label: `Look back ${window} with last_over_time`, query };
}

/** For a selector whose series exist, but have no sample where the query looks. */
export async function timeCause(probe: Probe, selector: Selector): Promise<Diagnosis> {
  const { span } = selector;
  const subject = spellSelector(selector.matchers);
  const asked = await probe.moved(selector);
  const reach = selector.range ? await probe.duration(selector.range) : probe.lookback;
  const samples = await SampleTimes.of(probe, subject, asked);
  const [first, before, after, last] = await Promise.all([
    samples.firstAfter(-Infinity),
    samples.lastUpTo(asked.end),
    samples.firstAfter(asked.end),
    samples.lastUpTo(Infinity),
  ]);

  const show = (label: string, from: number, to: number): Fix => {
    if (typeof selector.at === 'number') {
      const [head, tail] = splitSelector(probe, selector);
      const unpinned = head + tail.replace(/\s*@\s*\S+/, '');
      return { label: 'Remove the @ modifier', query: probe.replacing(selector, unpinned) };
    }
    const start = Math.min(from - RESOLUTION, to - LEAST_RANGE) + asked.shift;
    return { label, range: { start, end: to + asked.shift }, time: to + asked.shift };
  };
  if (first === undefined || last === undefined) {
    const recent = samples.blind ? await samples.recently() : undefined;
    const near = samples.blind ? `within ${roughly(BLIND_SEARCH)} of` : 'in or near';
    const message = `${subject} ${recent ? 'has recent samples, but none' : 'exists, but has no sample'} ${near} this time range.`;
    const fixes = recent ? [show('Go to the last hour', recent.start, recent.end)] : [];
    return { cause: 'outside-range', span, message, fixes };
  }
  const outside = (where: string): Diagnosis => {
    const message = `The data is outside this time range: ${subject} ${where}.`;
    return { cause: 'outside-range', span, message, fixes: [show('Go to the data', first, last)] };
  };
  if (before === undefined) return outside(`begins ${roughly(first - asked.end)} later`);

  const age = asked.end - before;
  const toSample = show('Go to the nearest sample', before - reach, before);
  if (!selector.range && probe.step === 0 && age < reach) {
    const message = `${subject} was marked stale after its last sample, ${roughly(age)} earlier: its target went away.`;
    return { cause: 'stale', span, message, fixes: [toSample, widen(probe, selector, reach)] };
  }

  const spacing = await samples.spacingNear(before);
  const limit = selector.range ? `the ${roughly(reach)} window` : `the ${roughly(reach)} lookback`;
  const gaps = selector.range ? GAPS_PER_WINDOW : 1;
  if (spacing !== undefined && spacing > reach && asked.start - before <= spacing) {
    const message = `Samples of ${subject} are about ${roughly(spacing)} apart, further than ${limit} reaches.`;
    const wider = widen(probe, selector, Math.max(gaps * spacing, probe.step));
    // At a sample the window would hold one, and most of its readers need two.
    if (selector.range) return { cause: 'short-window', span, message, fixes: [wider] };
    return { cause: 'sparse-samples', span, message, fixes: [wider, toSample] };
  }
  if (probe.step > reach && before >= asked.start) {
    const message = `${subject} has samples in this range, but they fall between steps: the ${roughly(probe.step)} step is longer than ${limit}.`;
    const fixes = [show('Zoom to the data', first, last), widen(probe, selector, probe.step)];
    return { cause: 'sparse-samples', span, message, fixes };
  }
  if (after === undefined)
    return outside(`ends ${roughly(Math.max(0, asked.start - before))} earlier`);
  const message = `This time falls in a gap of ${roughly(after - before)} in ${subject}, longer than ${limit}.`;
  const fixes = [toSample, widen(probe, selector, after - before)];
  return { cause: 'sparse-samples', span, message, fixes };
}

/** For a subquery whose operand has series, but is never run within its window. */
export async function stepCause(probe: Probe, subquery: Subquery): Promise<Diagnosis | undefined> {
  const reach = await probe.duration(subquery.range);
  const { step } = await probe.within(subquery);
  if (step <= reach) return undefined;
  return {
    cause: 'short-window',
    span: subquery.span,
    message: `The subquery runs every ${roughly(step)}, and no run falls in its ${roughly(reach)} window.`,
    fixes: [widenRange(probe, subquery.range, GAPS_PER_WINDOW * step)],
  };
}

/** For `rate` and its kin, when every window holds one sample at most. */
export async function windowCause(probe: Probe, call: Call): Promise<Diagnosis | undefined> {
  const window = call.args.find(({ type }) => type === 'matrix');
  if (!window || (window.kind !== 'selector' && window.kind !== 'subquery') || !window.range) {
    return undefined;
  }
  const counted = probe.instantForm(window).replace('last', 'count');
  // Counting drops the names, and fails where only those told the series apart.
  if (!(await probe.isEmptyOrFails(`${counted} > 1`))) return undefined;
  const found = { cause: 'short-window', span: window.span } as const;
  const reach = await probe.duration(window.range);
  const need = `${call.name} needs two samples, and no ${roughly(reach)} window holds more than one`;
  if (window.kind === 'subquery') {
    const { step } = await probe.within(window);
    const fix = widenRange(probe, window.range, Math.max(GAPS_PER_WINDOW * step, 2 * reach));
    return { ...found, message: `${need}: the subquery's step is ${roughly(step)}.`, fixes: [fix] };
  }

  const asked = await probe.moved(window);
  const samples = await SampleTimes.of(probe, spellSelector(window.matchers), asked);
  const nearest = await samples.lastUpTo(asked.end);
  const spacing = nearest === undefined ? undefined : await samples.spacingNear(nearest);
  if (nearest === undefined || spacing === undefined) {
    const [head] = splitSelector(probe, window);
    const fix = { label: 'Show the samples themselves', query: probe.replacing(call, head) };
    return { ...found, message: `${need}: this series has only one in all.`, fixes: [fix] };
  }
  const fixes = [widen(probe, window, Math.max(GAPS_PER_WINDOW * spacing, 2 * reach))];
  if ((await samples.lastUpTo(nearest - RESOLUTION)) === undefined) {
    const time = ((await samples.lastUpTo(Infinity)) ?? nearest) + asked.shift;
    const fix = {
      label: 'Go to the data',
      range: { start: nearest + asked.shift, end: time },
      time,
    };
    return { ...found, message: `${need}: the series has only just begun.`, fixes: [fix] };
  }
  return { ...found, message: `${need}: they are about ${roughly(spacing)} apart.`, fixes };
}

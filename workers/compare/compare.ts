import { FerulaError, isKind, messageOf } from '../model/errors';
import type { Result } from '../model/result';
import { Pacer, type Task } from '../model/task';
import type { Steps } from '../model/time';
import { formatSelector } from '../remote/raw-samples';
import { findCauses } from './cause';
import {
  DEFAULT_CRITERIA,
  EXACT_CRITERIA,
  SIDES,
  type Both,
  type CompareRequest,
  type Comparison,
  type ListEntry,
  type ListRequest,
  type Criteria,
  type Note,
  type SamplesRequest,
  type SeriesComparison,
} from './comparison';
import { diffAnswers, earliestMismatch, isMismatch } from './diff';
import { isRespelled, matchersOf, RESPELLED_NOTE, suggestLabels } from './pair-series';
import { askBoth, lossySide, readSamples, withoutNaN, type NamedSource } from './sides';

/** Samples this young may have reached one side and not yet the other. */
const SETTLING = 60_000;

/** Runs one query on two sources at identical steps, and says where and why the answers differ. */
export async function compare(
  sides: Both<NamedSource>,
  request: CompareRequest,
  task: Task = {},
): Promise<Comparison> {
  const { query, start, end, step } = request;
  const steps = { start, end, step };
  const criteria = criteriaOf(request);
  const { signal } = task;
  const answers = await askBoth(
    sides,
    ({ source }, signal) => source.queryRange({ query, ...steps }, { signal }),
    signal,
  );
  const both = { left: answers.left.series, right: answers.right.series };
  const series = await diffAnswers(both, criteria, new Pacer(signal));
  const comparison = summarize({ query, ...steps, ...criteria }, series);
  comparison.notes.unshift(...notesOn(answers, steps));
  if (comparison.outcome !== 'different') return comparison;

  task.onProgress?.({ done: 0, total: 0, subject: 'Looking for the cause' });
  let rest = { criteria, series };
  const [label] = comparison.suggestions;
  if (label !== undefined) {
    const wider = { ...criteria, ignore: [...criteria.ignore, label] };
    const again = await diffAnswers(both, wider, new Pacer(signal));
    if (again.filter((one) => !isMismatch(one)).length > comparison.counts.matches) {
      comparison.causes.push({ kind: 'labels', expression: query, labels: [label] });
      rest = { criteria: wider, series: again };
    }
  }
  try {
    if (rest.series.some(isMismatch)) {
      comparison.causes.push(
        ...(await findCauses(
          { sides, query, criteria: rest.criteria, signal },
          steps,
          rest.series,
        )),
      );
    }
  } catch (error) {
    if (isKind(error, 'canceled') || !(error instanceof FerulaError)) throw error;
    comparison.notes.push({ text: `The cause could not be traced. ${error.message}` });
  }
  return comparison;
}

/** Holds the stored samples of one series against each other, as `compareAll` does. */
export async function compareSamples(
  sides: Both<NamedSource>,
  request: SamplesRequest,
  { signal }: Task = {},
): Promise<Comparison> {
  const { start, end } = request;
  const criteria = criteriaOf(request, EXACT_CRITERIA);
  const matchers = matchersOf(request.labels, criteria.ignore);
  const { left, right } = await readSamples(sides, { matchers, start, end }, signal);
  const lossy = lossySide(sides) !== undefined;
  const stored = lossy ? { left: withoutNaN(left), right: withoutNaN(right) } : { left, right };
  const series = await diffAnswers(stored, { ...criteria, lossy }, new Pacer(signal));
  return summarize({ query: formatSelector(matchers), start, end, step: 0, ...criteria }, series);
}

function summarize(asked: Required<CompareRequest>, series: SeriesComparison[]): Comparison {
  const counts = { differs: 0, 'left-only': 0, 'right-only': 0, matches: 0 };
  for (const { status } of series) counts[status]++;
  const differing = series.filter(({ status }) => status === 'differs');
  return {
    ...asked,
    outcome: series.length === 0 ? 'empty' : series.some(isMismatch) ? 'different' : 'same',
    counts,
    series,
    firstDifference: earliestMismatch(differing)?.first?.time,
    suggestions: suggestLabels(series, asked.ignore),
    causes: [],
    notes: [
      ...(series.some(isRespelled) ? [RESPELLED_NOTE] : []),
      ...settlingNotes(earliestMismatch(series)?.first?.time),
    ],
  };
}

export function criteriaOf(request: Partial<Criteria>, defaults = DEFAULT_CRITERIA): Criteria {
  const { absolute = defaults.absolute, relative = defaults.relative, ignore = [] } = request;
  if (![absolute, relative].every((tolerance) => tolerance >= 0 && tolerance < Infinity)) {
    throw new FerulaError('input', 'A tolerance is a number of 0 or more, such as 0.001 or 1e-9.');
  }
  return { absolute, relative, ignore };
}

function notesOn(answers: Both<Result>, { start, step }: Steps): Note[] {
  return SIDES.flatMap((side) => {
    const moved = answers[side].series.some(
      ({ times }) => times.length > 0 && (times[0] - start) % step !== 0,
    );
    const texts = moved
      ? ['It moved the steps. Choose a start that is a multiple of the step.']
      : [];
    return [...texts, ...answers[side].warnings].map((text) => ({ side, text }));
  });
}

export function settlingNotes(firstDifference = Infinity): Note[] {
  const text =
    'Only the last minute differs, and new samples take time to become searchable. End the range a little earlier.';
  return Math.abs(Date.now() - firstDifference) < SETTLING ? [{ text }] : [];
}

/** Compares queries one after another. One that fails is reported, and the rest still run. */
export async function compareList(
  sides: Both<NamedSource>,
  { queries, ...shared }: ListRequest,
  task: Task = {},
): Promise<ListEntry[]> {
  const entries: ListEntry[] = [];
  for (const { query, title } of queries) {
    task.onProgress?.({ done: entries.length, total: queries.length, subject: title ?? query });
    try {
      const comparison = await compare(sides, { ...shared, query }, { signal: task.signal });
      // A list keeps the findings only, or it would hold every answer at once.
      const series = comparison.series.map((one) => ({
        ...one,
        left: undefined,
        right: undefined,
      }));
      entries.push({ ...comparison, title, series });
    } catch (error) {
      if (isKind(error, 'canceled')) throw error;
      entries.push({ query, title, outcome: 'error', error: messageOf(error) });
    }
  }
  return entries;
}

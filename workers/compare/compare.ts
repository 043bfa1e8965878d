import { FerulaError, isKind, messageOf } from '../model/errors';
import type { Result } from '../model/result';
import { Pacer, type Task } from '../model/task';
import type { Steps } from '../model/time';
import { findCauses } from './cause';
import {
  DEFAULT_CRITERIA,
  SIDES,
  type Both,
  type CompareRequest,
  type Comparison,
  type ListEntry,
  type ListRequest,
  type Criteria,
  type SeriesComparison,
} from './comparison';
import { diffAnswers, earliestMismatch, isMismatch } from './diff';
import { suggestLabels } from './pair-series';
import { askBoth, type NamedSource } from './sides';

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
    (source, signal) => source.queryRange({ query, ...steps }, { signal }),
    signal,
  );
  const both = { left: answers.left.series, right: answers.right.series };
  const series = await diffAnswers(both, criteria, new Pacer(signal));
  const counts = { differs: 0, 'left-only': 0, 'right-only': 0, matches: 0 };
  for (const { status } of series) counts[status]++;

  const comparison: Comparison = {
    query,
    ...steps,
    ...criteria,
    outcome: series.length === 0 ? 'empty' : series.some(isMismatch) ? 'different' : 'same',
    counts,
    series,
    firstDifference: earliestMismatch(series.filter(({ status }) => status === 'differs'))?.first
      ?.time,
    suggestions: suggestLabels(series, criteria.ignore),
    causes: [],
    notes: notesOn(answers, steps, series),
  };
  if (comparison.outcome !== 'different') return comparison;

  task.onProgress?.({ done: 0, total: 0, subject: 'Looking for the cause' });
  let rest = { criteria, series };
  const [label] = comparison.suggestions;
  if (label !== undefined) {
    const wider = { ...criteria, ignore: [...criteria.ignore, label] };
    const again = await diffAnswers(both, wider, new Pacer(signal));
    if (again.filter((one) => !isMismatch(one)).length > counts.matches) {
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

function criteriaOf(request: CompareRequest): Criteria {
  const {
    absolute = DEFAULT_CRITERIA.absolute,
    relative = DEFAULT_CRITERIA.relative,
    ignore = [],
  } = request;
  if (![absolute, relative].every((tolerance) => tolerance >= 0 && tolerance < Infinity)) {
    throw new FerulaError('input', 'A tolerance is a number of 0 or more, such as 0.001 or 1e-9.');
  }
  return { absolute, relative, ignore };
}

function notesOn(
  answers: Both<Result>,
  { start, step }: Steps,
  series: SeriesComparison[],
): Comparison['notes'] {
  const notes: Comparison['notes'] = SIDES.flatMap((side) => {
    const moved = answers[side].series.some(
      ({ times }) => times.length > 0 && (times[0] - start) % step !== 0,
    );
    const texts = moved
      ? ['It moved the steps. Choose a start that is a multiple of the step.']
      : [];
    return [...texts, ...answers[side].warnings].map((text) => ({ side, text }));
  });
  if (Math.abs(Date.now() - (earliestMismatch(series)?.first?.time ?? 0)) < SETTLING) {
    notes.push({
      text: 'Only the last minute differs, and new samples take time to become searchable. End the range a little earlier.',
    });
  }
  return notes;
}

/** Compares queries one after another. One that fails is reported, and the rest still run. */
export async function compareList(
  sides: Both<NamedSource>,
  { queries, ...shared }: ListRequest,
  task: Task = {},
): Promise<ListEntry[]> {
  const entries: ListEntry[] = [];
  for (const query of queries) {
    task.onProgress?.({ done: entries.length, total: queries.length, subject: query });
    try {
      const comparison = await compare(sides, { ...shared, query }, { signal: task.signal });
      // A list keeps the findings only, or it would hold every answer at once.
      const series = comparison.series.map((one) => ({
        ...one,
        left: undefined,
        right: undefined,
      }));
      entries.push({ ...comparison, series });
    } catch (error) {
      if (isKind(error, 'canceled')) throw error;
      entries.push({ query, outcome: 'error', error: messageOf(error) });
    }
  }
  return entries;
}

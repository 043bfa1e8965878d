import { labelValue } from '../../model/labels';
import type { LabelFilter } from '../../model/scan';
import type { TimeRange } from '../../model/time';
import { sequence } from '../batch/order';
import { startWithin, type Found, type RunSource, type TagSpace } from './run-source';

const [FAILS, PASSES] = [1, 2];

/** For the sources of one tag space: finds the runs that match and have a sample in the range. */
export function runPicker(space: TagSpace, filters: readonly LabelFilter[], range: TimeRange) {
  const tests = filters.map((filter) => labelTest(space, filter));
  return (source: RunSource): Found[] => {
    let runs = sequence(source.runCount);
    for (const test of tests) runs = test(source, runs);
    if (runs.length > 0) runs = withSamples(source, runs, range);
    return runs.length > 0 ? [{ source, runs }] : [];
  };
}

/** Narrows a list of runs in place. The filter runs once for each distinct value that is met. */
function labelTest(space: TagSpace, filter: LabelFilter) {
  const tag = space.tags.indexOf(filter.name);
  const dictionary = space.dictionaries[tag] ?? [];
  const outcomes = new Uint8Array(dictionary.length);
  return (source: RunSource, list: Uint32Array): Uint32Array => {
    if (tag < 0 || Object.hasOwn(source.labels, filter.name)) {
      return filter.matches(labelValue(source.labels, filter.name)) ? list : list.subarray(0, 0);
    }
    const codes = source.codes[tag];
    let kept = 0;
    for (let i = 0; i < list.length; i++) {
      const code = codes[list[i]];
      outcomes[code] ||= filter.matches(dictionary[code]) ? PASSES : FAILS;
      if (outcomes[code] === PASSES) list[kept++] = list[i];
    }
    return kept === list.length ? list : list.subarray(0, kept);
  };
}

/** Narrows a list of runs, in place, to those with a sample in the range. */
function withSamples(source: RunSource, list: Uint32Array, range: TimeRange): Uint32Array {
  const { start, end } = range;
  const { filled } = source;
  if (filled && start <= filled.start && filled.end <= end) return list;
  const block = source.block();
  const { starts, times, tidy } = block;
  let kept = 0;
  for (let i = 0; i < list.length; i++) {
    const to = starts[list[i] + 1];
    let at = starts[list[i]];
    if (tidy) at = startWithin(block, list[i], range);
    else while (at < to && (times[at] < start || times[at] > end)) at++;
    if (at < to && times[at] <= end) list[kept++] = list[i];
  }
  return kept === list.length ? list : list.subarray(0, kept);
}

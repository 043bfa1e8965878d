import type { Labels } from '../../model/labels';
import type { ScanStats } from '../../model/result';
import type { LabelColumn, Presence, Samples, SeriesSet } from '../../model/scan';
import type { Pacer } from '../../model/task';
import { sequence } from '../batch/order';
import { groupsOf } from '../batch/radix';
import { areSameSets, codeIn, concatSets, countOf, findName, labelsOf } from '../labels/label-sets';
import type { LabelSets } from '../labels/label-sets';
import { sortSets } from '../labels/sort-sets';
import { RunJoiner, samplesOf } from './join-runs';
import type { Found, Run, RunSource } from './run-source';

/** Series i has the labels of the set `setOf[i]`, and the runs from `starts[i]` up to `starts[i + 1]`. */
interface Grouping {
  sets: LabelSets;
  setOf: Uint32Array;
  starts: Uint32Array;
  /** For each of those runs: its source, and its number there. */
  sourceOf: Uint32Array;
  numberOf: Uint32Array;
}

/** The series that a selector picked, each a list of runs in parts. */
export class StoredSeries implements SeriesSet {
  readonly count: number;
  readonly labelNames: readonly string[];
  private readonly joiner = new RunJoiner();
  /** Summed over all calls of `samples` and `presence`. */
  readonly losses = this.joiner.losses;
  private readonly columns = new Map<string, LabelColumn>();

  private constructor(
    private readonly sources: readonly RunSource[],
    private readonly grouping: Grouping,
    readonly stats: ScanStats,
  ) {
    this.count = grouping.setOf.length;
    this.labelNames = grouping.sets.names;
  }

  /** What was found comes oldest part first. */
  static async of(found: readonly Found[], stats: ScanStats, pacer: Pacer): Promise<StoredSeries> {
    const sources = found.map(({ source }) => source);
    return new StoredSeries(sources, await groupRuns(found, pacer), stats);
  }

  column(name: string): LabelColumn {
    let column = this.columns.get(name);
    if (!column) {
      const { sets, setOf } = this.grouping;
      const position = findName(sets, name);
      const codes = new Uint32Array(this.count);
      if (position >= 0) {
        for (let i = 0; i < codes.length; i++) codes[i] = codeIn(sets, setOf[i], position);
      }
      column = { codes, values: position < 0 ? [''] : sets.dictionaries[position] };
      this.columns.set(name, column);
    }
    return column;
  }

  labels(series: number): Labels {
    return labelsOf(this.grouping.sets, this.grouping.setOf[series]);
  }

  samples(series: number): Samples {
    const first = this.grouping.starts[series];
    const last = this.grouping.starts[series + 1];
    const run = this.run(first);
    // Fast path, for one tidy run: views of the cache.
    if (last - first === 1 && run.tidy) return samplesOf(run.times, run, run.constant);
    const runs = [run];
    for (let i = first + 1; i < last; i++) runs.push(this.run(i));
    return this.joiner.samples(runs);
  }

  presence(series: number): Presence {
    const first = this.grouping.starts[series];
    const last = this.grouping.starts[series + 1];
    if (last - first === 1) return this.presenceOf(first) ?? this.samples(series);
    const pieces = [];
    for (let i = first; i < last; i++) {
      const piece = this.presenceOf(i);
      if (!piece) return this.samples(series);
      pieces.push(piece.times);
    }
    const times = this.joiner.times(pieces);
    return times ? { times } : this.samples(series);
  }

  /** The measurements that these series come from. */
  measurements(): Set<string> {
    return new Set(this.sources.flatMap((source) => source.measurements()));
  }

  private run(i: number): Run {
    return this.sources[this.grouping.sourceOf[i]].run(this.grouping.numberOf[i]);
  }

  private presenceOf(i: number): Presence | undefined {
    return this.sources[this.grouping.sourceOf[i]].presence?.(this.grouping.numberOf[i]);
  }
}

/** Brings the runs with equal labels together, and the series into Prometheus's order. */
async function groupRuns(found: readonly Found[], pacer: Pacer): Promise<Grouping> {
  // Fast path: parts that follow one another in time mostly have the same series, listed once here.
  const distinct: LabelSets[] = [];
  let [setCount, runCount] = [0, 0];
  const firstSets = found.map(({ labels }, i) => {
    if (i === 0 || !areSameSets(labels, found[i - 1].labels)) {
      distinct.push(labels);
      setCount += countOf(labels);
    }
    runCount += countOf(labels);
    return setCount - countOf(labels);
  });
  const sets = concatSets(distinct);
  const ranks =
    distinct.length === 1 && found[0].isOrdered
      ? { codes: sequence(setCount), size: setCount }
      : (await sortSets(sets, pacer)).ranks;
  const setOf = new Uint32Array(ranks.size);
  for (let set = 0; set < setCount; set++) setOf[ranks.codes[set]] = set;

  const [codes, sources] = [new Uint32Array(runCount), new Uint32Array(runCount)];
  const firstRuns = new Uint32Array(found.length + 1);
  found.forEach(({ labels }, i) => {
    firstRuns[i + 1] = firstRuns[i] + countOf(labels);
    codes.set(ranks.codes.subarray(firstSets[i], firstSets[i] + countOf(labels)), firstRuns[i]);
    sources.fill(i, firstRuns[i], firstRuns[i + 1]);
  });
  if (pacer.due()) await pacer.pause();
  const { order: numberOf, starts } = groupsOf({ codes, size: ranks.size });
  const sourceOf = codes;
  for (let i = 0; i < runCount; i++) {
    sourceOf[i] = sources[numberOf[i]];
    numberOf[i] -= firstRuns[sourceOf[i]];
  }
  return { sets, setOf, starts, sourceOf, numberOf };
}

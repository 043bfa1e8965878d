import type { Labels } from '../../model/labels';
import type { ScanStats } from '../../model/result';
import type { LabelColumn, Presence, Samples, SeriesSet } from '../../model/scan';
import type { Pacer } from '../../model/task';
import { lowerBound, sequence, takeCodes } from '../batch/order';
import { areSameSets, codeIn, concatSets, countOf, findName, labelsOf } from '../labels/label-sets';
import type { LabelSets } from '../labels/label-sets';
import { sortSets } from '../labels/sort-sets';
import { RunJoiner, samplesOfRun } from './join-runs';
import type { Found, Run, RunSource } from './run-source';

/** Series i has the labels of the set `setOf[i]`, and the runs from `starts[i]` up to `starts[i + 1]`. */
interface Grouping {
  sets: LabelSets;
  setOf: Uint32Array;
  /** Absent where series i is run i. */
  starts?: Uint32Array;
  /** For each of those runs: its source, if there are several, and its number there. */
  sourceOf?: Uint32Array;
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
      for (let i = 0; position >= 0 && i < codes.length; i++)
        codes[i] = codeIn(sets, setOf[i], position);
      column = { codes, values: sets.dictionaries[position] ?? [''] };
      this.columns.set(name, column);
    }
    return column;
  }

  labels(series: number): Labels {
    return labelsOf(this.grouping.sets, this.grouping.setOf[series]);
  }

  samples(series: number, lend = false): Samples {
    const first = this.firstRun(series);
    const last = this.firstRun(series + 1);
    const run = this.run(first);
    if (last - first === 1 && run.tidy) return samplesOfRun(run);
    const runs = [run];
    for (let i = first + 1; i < last; i++) runs.push(this.run(i));
    return this.joiner.samples(runs, lend);
  }

  presence(series: number): Presence {
    const first = this.firstRun(series);
    const last = this.firstRun(series + 1);
    if (last - first === 1) return this.presenceOf(first) ?? this.samples(series, true);
    const pieces = [];
    for (let i = first; i < last; i++) {
      const piece = this.presenceOf(i);
      if (!piece) return this.samples(series, true);
      pieces.push(piece.times);
    }
    const times = this.joiner.times(pieces);
    return times ? { times } : this.samples(series, true);
  }

  /** The measurements that these series come from. */
  measurements(): Set<string> {
    return new Set(this.sources.flatMap((source) => source.measurements()));
  }

  private firstRun(series: number): number {
    return this.grouping.starts?.[series] ?? series;
  }

  private source(i: number): RunSource {
    return this.sources[this.grouping.sourceOf?.[i] ?? 0];
  }

  private run(i: number): Run {
    return this.source(i).run(this.grouping.numberOf[i]);
  }

  private presenceOf(i: number): Presence | undefined {
    return this.source(i).presence?.(this.grouping.numberOf[i]);
  }
}

/** Brings the runs with equal labels together, and the series into Prometheus's order. */
async function groupRuns(found: readonly Found[], pacer: Pacer): Promise<Grouping> {
  // Fast path: parts that follow one another in time mostly have the same series, listed once here.
  const firstSources: number[] = [];
  found.forEach(({ labels, isOrdered }, i) => {
    const before = i > 0 && isOrdered ? found[i - 1].labels : undefined;
    if (!before || !areSameSets(labels, before)) firstSources.push(i);
  });
  const lists = firstSources.map((source) => found[source].labels);
  const sets = concatSets(lists);
  const count = countOf(sets);
  const { order, starts: groups } =
    lists.length === 1 && found[0].isOrdered
      ? { order: sequence(count), starts: undefined }
      : await sortSets(sets, pacer);
  const setOf = groups ? takeCodes(order, groups.subarray(0, -1)) : order;
  if (found.length === 1) return { sets, setOf, starts: groups, numberOf: order };

  const firsts = groups ?? sequence(count + 1);
  const firstSets = new Uint32Array(lists.length + 1);
  lists.forEach((list, i) => (firstSets[i + 1] = firstSets[i] + countOf(list)));
  firstSources.push(found.length);
  const runCount = found.reduce((sum, { labels }) => sum + countOf(labels), 0);
  const [sourceOf, numberOf] = [new Uint32Array(runCount), new Uint32Array(runCount)];
  const starts = new Uint32Array(firsts.length);
  await pacer.inChunks(setOf.length, found.length + 1, (from, to) => {
    for (let series = from, at = starts[from]; series < to; starts[++series] = at) {
      for (let i = firsts[series]; i < firsts[series + 1]; i++) {
        const list = lowerBound(firstSets, order[i] + 1) - 1;
        for (let source = firstSources[list]; source < firstSources[list + 1]; source++) {
          sourceOf[at] = source;
          numberOf[at++] = order[i] - firstSets[list];
        }
      }
    }
  });
  return { sets, setOf, starts, sourceOf, numberOf };
}

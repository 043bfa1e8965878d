import { FloatColumn, IntegerColumn } from './column';
import type { Memory } from './memory';

/** The integers of a series. */
const NODE = 0;
const COUNT = 1;
const MEASUREMENT = 2;
const SERIES_WIDTH = 3;
const TAKEN = 0xffff_ffff;

/** The integers of a node. */
const PARENT = 0;
const CHILD = 1;
const NANOS = 2;
/** That of the first sample to reach it. */
const LINE = 3;
const NODE_WIDTH = 4;
const FORK_BYTES = 96;

/** A page is a link to the page before, then values. */
const PAGE = 16;
/** How many instants of shared paths are remembered. */
const KEPT_INSTANTS = 2 ** 20;

interface Path {
  times: Float64Array;
  nanos: Uint32Array | undefined;
  lines: Uint32Array;
}

/** A series' samples in the order written. The arrays are valid until the next is taken. */
interface LoggedSamples extends Path {
  values: Float64Array;
}

/**
 * Holds rows of one number each, as a Prometheus has them, in a fraction of the room of columns.
 * Times are paths in a tree, which the series of a target walk together. A value, or a line's
 * distance from its node's, takes no room until it first changes. So a usual sample writes only to
 * its series' own few numbers, and those lie in the order of a scrape.
 */
export class SampleLog {
  /** The most samples that any measurement has had here. */
  largest = 0;
  private seriesCount = 0;
  /** Node 0 is the root. */
  private nodeCount = 1;
  private readonly series: IntegerColumn;
  private readonly totals: IntegerColumn;
  private readonly nodes: IntegerColumn;
  private readonly times: FloatColumn;
  private readonly values: Lists;
  private readonly distances: Lists;
  /** The children of the nodes that have several. */
  private readonly forks = new Map<string, number>();
  private readonly paths = new Map<number, Path>();
  private pathInstants = 0;
  private scratch = { values: new Float64Array(0), lines: new Uint32Array(0) };

  constructor(private readonly memory: Memory) {
    this.series = new IntegerColumn(memory);
    this.totals = new IntegerColumn(memory);
    this.nodes = new IntegerColumn(memory);
    this.times = new FloatColumn(memory);
    this.values = new Lists(memory);
    this.distances = new Lists(memory);
  }

  /** Starts a series, which must then get a sample, and returns its number. */
  open(measurement: number): number {
    if (this.seriesCount === 0) {
      this.times.set(0, NaN);
      this.nodes.set(LINE, 0);
    }
    this.series.set(SERIES_WIDTH * this.seriesCount + MEASUREMENT, measurement);
    this.totals.reach(measurement);
    return this.seriesCount++;
  }

  /** Returns false, and adds nothing, once the series has been taken. */
  add(series: number, time: number, nanos: number, value: number, line: number): boolean {
    const state = this.series.array;
    const at = SERIES_WIDTH * series;
    const count = state[at + COUNT];
    if (count === TAKEN) return false;
    const nodes = this.nodes.array;
    let node = nodes[NODE_WIDTH * state[at + NODE] + CHILD];
    if (this.times.array[node] !== time || nodes[NODE_WIDTH * node + NANOS] !== nanos) {
      node = this.branch(state[at + NODE], time, nanos, line);
    }
    const distance = line - this.nodes.array[NODE_WIDTH * node + LINE];
    if (count === 0) {
      this.values.open(series, value);
      this.distances.open(series, distance);
    } else {
      this.values.add(series, value);
      this.distances.add(series, distance);
    }
    state[at + NODE] = node;
    state[at + COUNT] = count + 1;
    const total = ++this.totals.array[state[at + MEASUREMENT]];
    if (total > this.largest) this.largest = total;
    return true;
  }

  countOf(measurement: number): number {
    return this.totals.array[measurement];
  }

  /** Ends a series. */
  take(series: number): LoggedSamples {
    const state = this.series.array;
    const at = SERIES_WIDTH * series;
    const count = state[at + COUNT];
    state[at + COUNT] = TAKEN;
    if (this.scratch.values.length < count) {
      this.scratch = { values: new Float64Array(2 * count), lines: new Uint32Array(2 * count) };
    }
    const values = this.scratch.values.subarray(0, count);
    const lines = this.scratch.lines.subarray(0, count);
    const path = this.pathTo(state[at + NODE], count);
    this.distances.read(series, values, count);
    for (let i = 0; i < count; i++) lines[i] = path.lines[i] + values[i];
    this.values.read(series, values, count);
    return { times: path.times, nanos: path.nanos, values, lines };
  }

  discard(): void {
    for (const column of [this.series, this.nodes, this.times]) column.discard();
    this.values.discard();
    this.distances.discard();
  }

  /** Finds or makes a node's child for an instant, and has the node remember it as its latest. */
  private branch(parent: number, time: number, nanos: number, line: number): number {
    const latest = this.nodes.array[NODE_WIDTH * parent + CHILD];
    let node: number | undefined;
    if (latest !== 0) {
      const { size } = this.forks;
      const past = this.nodes.array[NODE_WIDTH * latest + NANOS];
      this.forks.set(`${parent} ${this.times.array[latest]} ${past}`, latest);
      this.memory.bytes += FORK_BYTES * (this.forks.size - size);
      node = this.forks.get(`${parent} ${time} ${nanos}`);
    }
    if (node === undefined) {
      node = this.nodeCount++;
      this.times.set(node, time);
      this.nodes.set(NODE_WIDTH * node + LINE, line);
      this.nodes.set(NODE_WIDTH * node + NANOS, nanos);
      this.nodes.set(NODE_WIDTH * node + PARENT, parent);
    }
    this.nodes.set(NODE_WIDTH * parent + CHILD, node);
    return node;
  }

  private pathTo(last: number, count: number): Path {
    const known = this.paths.get(last);
    if (known) return known;
    const nodes = this.nodes.array;
    const times = new Float64Array(count);
    const lines = new Uint32Array(count);
    let nanos: Uint32Array | undefined;
    for (let i = count - 1, node = last; i >= 0; i--, node = nodes[NODE_WIDTH * node + PARENT]) {
      times[i] = this.times.array[node];
      lines[i] = nodes[NODE_WIDTH * node + LINE];
      const past = nodes[NODE_WIDTH * node + NANOS];
      if (past !== 0) (nanos ??= new Uint32Array(count))[i] = past;
    }
    if ((this.pathInstants += count + 32) > KEPT_INSTANTS) {
      this.paths.clear();
      this.pathInstants = 0;
    }
    const path = { times, nanos, lines };
    this.paths.set(last, path);
    return path;
  }
}

/** A list of numbers for each series. It takes room from the first that differs from its first. */
class Lists {
  private readonly firsts: FloatColumn;
  /** Where each list's next number goes in `pages`; 0 while all are the same. */
  private readonly ends: IntegerColumn;
  private readonly pages: FloatColumn;
  private pagesEnd = PAGE;

  constructor(memory: Memory) {
    this.firsts = new FloatColumn(memory);
    this.ends = new IntegerColumn(memory);
    this.pages = new FloatColumn(memory);
  }

  open(list: number, first: number): void {
    this.firsts.set(list, first);
    this.ends.set(list, 0);
  }

  add(list: number, value: number): void {
    const ends = this.ends.array;
    let end = ends[list];
    if (end === 0) {
      const first = this.firsts.array[list];
      if (value === first && (value !== 0 || 1 / value === 1 / first)) return;
    }
    if (end % PAGE === 0) {
      this.pages.reach(this.pagesEnd + PAGE);
      this.pages.array[this.pagesEnd] = end;
      end = this.pagesEnd + 1;
      this.pagesEnd += PAGE;
    }
    this.pages.array[end] = value;
    ends[list] = end + 1;
  }

  /** Copies the list, which has `count` numbers, to the start of `into`. */
  read(list: number, into: Float64Array, count: number): void {
    const pages = this.pages.array;
    for (let end = this.ends.array[list]; end !== 0; end = pages[end - 1]) {
      do into[--count] = pages[--end];
      while (end % PAGE !== 1);
    }
    into.fill(this.firsts.array[list], 0, count);
  }

  discard(): void {
    for (const column of [this.firsts, this.ends, this.pages]) column.discard();
  }
}

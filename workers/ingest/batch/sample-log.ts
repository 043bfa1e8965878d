import { FloatColumn, IntegerColumn } from './column';
import type { Memory } from './memory';

/** The integers of a series. */
const NODE = 0;
const COUNT = 1;
const LINE = 2;
const MEASUREMENT = 3;
const SERIES_WIDTH = 4;
const TAKEN = 0xffff_ffff;

/** The integers of a node. */
const PARENT = 0;
const CHILD = 1;
const NANOS = 2;
const NODE_WIDTH = 3;
const FORK_BYTES = 96;

/** A page is a link to the page before, then values: one line of the processor's cache. */
const PAGE = 8;
/** How many instants of shared paths are remembered. */
const KEPT_INSTANTS = 2 ** 20;

/** A series' samples in the order written. The arrays are valid until the next is taken. */
export interface LoggedSamples {
  times: Float64Array;
  nanos: Uint32Array | undefined;
  values: Float64Array;
  lines: Uint32Array;
}

/**
 * Holds rows of one number each, as a Prometheus has them, in a fraction of the room of columns.
 * Times are paths in a tree, which the series of a target walk together. A value, or a distance
 * between lines, takes no room until it first changes. So a usual sample writes only to its series'
 * own few numbers, and those lie in the order of a scrape.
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
  private readonly strides: Lists;
  /** The children of the nodes that have several. */
  private readonly forks = new Map<string, number>();
  private readonly paths = new Map<number, Pick<LoggedSamples, 'times' | 'nanos'>>();
  private pathInstants = 0;
  private scratch = { values: new Float64Array(0), lines: new Uint32Array(0) };

  constructor(private readonly memory: Memory) {
    this.series = new IntegerColumn(memory);
    this.totals = new IntegerColumn(memory);
    this.nodes = new IntegerColumn(memory);
    this.times = new FloatColumn(memory);
    this.values = new Lists(memory);
    this.strides = new Lists(memory);
  }

  /** Starts a series, and returns its number. */
  open(measurement: number): number {
    if (this.seriesCount === 0) {
      this.times.set(0, NaN);
      this.nodes.set(NANOS, 0);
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
      node = this.branch(state[at + NODE], time, nanos);
    }
    if (count === 0) this.values.open(series, value);
    else {
      this.values.add(series, value);
      if (count === 1) this.strides.open(series, line - state[at + LINE]);
      else this.strides.add(series, line - state[at + LINE]);
    }
    state[at + NODE] = node;
    state[at + COUNT] = count + 1;
    state[at + LINE] = line;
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
    if (count > 1) this.strides.read(series, values, count - 1);
    for (let i = count - 1, line = state[at + LINE]; i >= 0; i--) {
      lines[i] = line;
      if (i > 0) line -= values[i - 1];
    }
    if (count > 0) this.values.read(series, values, count);
    const { times, nanos } = this.pathTo(state[at + NODE], count);
    return { times, nanos, values, lines };
  }

  discard(): void {
    for (const column of [this.series, this.nodes, this.times]) column.discard();
    this.values.discard();
    this.strides.discard();
  }

  /** Finds or makes a node's child for an instant, and has the node remember it as its latest. */
  private branch(parent: number, time: number, nanos: number): number {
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
      this.nodes.set(NODE_WIDTH * node + NANOS, nanos);
      this.nodes.set(NODE_WIDTH * node + PARENT, parent);
    }
    this.nodes.set(NODE_WIDTH * parent + CHILD, node);
    return node;
  }

  private pathTo(last: number, count: number): Pick<LoggedSamples, 'times' | 'nanos'> {
    const known = this.paths.get(last);
    if (known) return known;
    const nodes = this.nodes.array;
    const times = new Float64Array(count);
    let nanos: Uint32Array | undefined;
    for (let i = count - 1, node = last; i >= 0; i--, node = nodes[NODE_WIDTH * node + PARENT]) {
      times[i] = this.times.array[node];
      const past = nodes[NODE_WIDTH * node + NANOS];
      if (past !== 0) (nanos ??= new Uint32Array(count))[i] = past;
    }
    if ((this.pathInstants += count + 32) > KEPT_INSTANTS) {
      this.paths.clear();
      this.pathInstants = 0;
    }
    const path = { times, nanos };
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

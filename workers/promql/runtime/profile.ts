import type { NodeStats, ScanStats } from '../../model/result';
import type { Expr } from '../syntax/ast';
import type { Matrix } from './scope';
import type { Vector } from './vector';

/** What each node of an expression costs: the time to set it up, plus the time to read it. */
export class Profile {
  private readonly entries = new Map<Expr, NodeStats>();

  constructor(private readonly totals: ScanStats) {}

  /** Parents come before their children. */
  get nodes(): NodeStats[] {
    return [...this.entries.values()];
  }

  async scalar(expr: Expr, open: () => Promise<Float64Array>): Promise<Float64Array> {
    const [node, values] = await this.time(expr, open);
    node.series = 1;
    return values;
  }

  async vector(expr: Expr, open: () => Promise<Vector>): Promise<Vector> {
    const [node, vector] = await this.time(expr, open);
    let present = 0;
    return {
      labels: vector.labels,
      read(series, row) {
        const began = performance.now();
        const done = vector.read(series, row);
        node.milliseconds += performance.now() - began;
        if (done && row.trim()) node.series = Math.max(node.series, ++present);
        return done;
      },
    };
  }

  async matrix(expr: Expr, open: () => Promise<Matrix>): Promise<Matrix> {
    const [node, matrix] = await this.time(expr, open);
    let present = 0;
    return {
      ...matrix,
      samples(series) {
        const began = performance.now();
        const samples = matrix.samples(series);
        node.milliseconds += performance.now() - began;
        if (samples?.times.length) node.series = Math.max(node.series, ++present);
        return samples;
      },
    };
  }

  /** A long subquery opens its nodes more than once, so costs add up. */
  private async time<T>(expr: Expr, open: () => Promise<T>): Promise<[NodeStats, T]> {
    const node = this.entries.get(expr) ?? { span: expr.span, series: 0, milliseconds: 0 };
    this.entries.set(expr, node);
    const before = { ...this.totals };
    const began = performance.now();
    const opened = await open();
    node.milliseconds += performance.now() - began;
    if (this.totals.fragmentsTotal > before.fragmentsTotal) {
      for (const key of ['fragmentsRead', 'fragmentsTotal'] as const) {
        node[key] = (node[key] ?? 0) + this.totals[key] - before[key];
      }
    }
    return [node, opened];
  }
}

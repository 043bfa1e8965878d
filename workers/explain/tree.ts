import { isKind, messageOf } from '../model/errors';
import type { ExplainedNode, Measured } from '../model/explanation';
import type { NodeStats } from '../model/result';
import { childrenOf, type Expr } from '../promql/syntax/ast';
import type { Probe } from './probe';
import { sentenceOf, titleOf } from './sentences';

/** A source that does not profile is asked once for each node, up to this many times. */
const MOST_QUERIES = 40;

type Outcome = Pick<ExplainedNode, 'measured' | 'error'>;

const isLiteral = ({ kind }: Expr) => kind === 'number' || kind === 'string';

/** The query as a tree, with what each node does, gave and cost. */
export async function explainQuery(whole: Probe, root: Expr): Promise<ExplainedNode> {
  let queries = 0;

  /** `profile` is what the nearest enclosing run told of its nodes. */
  async function explain(probe: Probe, expr: Expr, profile: Profile): Promise<ExplainedNode> {
    if (expr.kind === 'paren') return explain(probe, expr.operand, profile);
    let outcome: Outcome = { measured: profile.of(expr) };
    if (!outcome.measured && !isLiteral(expr) && queries++ < MOST_QUERIES) {
      [outcome, profile] = await measure(probe, expr);
    }
    const inner = expr.kind === 'subquery' ? await probe.within(expr) : probe;
    const children: ExplainedNode[] = [];
    for (const child of childrenOf(expr)) children.push(await explain(inner, child, profile));
    // A failure is shown where it began, not again at each node above.
    if (children.some(hasFailed)) delete outcome.error;
    const text = probe.text(expr);
    return {
      title: titleOf(probe, expr),
      text,
      sentence: sentenceOf(probe, expr),
      ...outcome,
      children,
    };
  }

  return explain(whole, root, new Profile());
}

const hasFailed = (node: ExplainedNode): boolean =>
  node.error !== undefined || node.children.some(hasFailed);

/** The nodes of one run, whose text began `shift` characters into the whole query. */
class Profile {
  constructor(
    private readonly nodes: NodeStats[] = [],
    private readonly shift = 0,
  ) {}

  of(expr: Expr): Measured | undefined {
    const { from, to } = expr.span;
    const node = this.nodes.find(
      ({ span }) => span.from + this.shift === from && span.to + this.shift === to,
    );
    if (!node || isLiteral(expr)) return undefined;
    const { series, milliseconds, fragmentsRead, fragmentsTotal } = node;
    const scan = expr.kind === 'selector' ? { fragmentsRead, fragmentsTotal } : {};
    return { series, milliseconds, ...scan };
  }
}

async function measure(probe: Probe, expr: Expr): Promise<[Outcome, Profile]> {
  const query = probe.instantForm(expr);
  try {
    const { series, stats } = await probe.run(query, true);
    const profile = new Profile(stats.nodes, expr.span.from - query.lastIndexOf(probe.text(expr)));
    const measured = profile.of(expr) ?? {
      series: series.length,
      milliseconds: stats.milliseconds,
    };
    return [{ measured }, profile];
  } catch (error) {
    if (isKind(error, 'canceled')) throw error;
    return [{ error: messageOf(error) }, new Profile()];
  }
}

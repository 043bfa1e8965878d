import { byteLength } from '../model/bytes';
import { formatDecimal } from '../model/numbers';
import { toSecond } from '../promql/functions/repairs';
import { childrenOf, type Expr } from '../promql/syntax/ast';

/** Functions that can tell at what time they run, whatever `@` says. */
const KNOWS_TIME =
  /^(time|timestamp|predict_linear|minute|hour|month|year|day_of_\w+|days_in_month|start|end|range|step)$/;

interface PinnedQuery {
  query: string;
  /** A message from a run at `ranAt`, with the position and the times of the original query. */
  restore(message: string, ranAt: number): string;
}

/** The query with `@ time` added, so that it gives the same answer at any time, if that can be. */
export function pinTime(query: string, expr: Expr, time: number): PinnedQuery | undefined {
  if (knowsTime(expr)) return undefined;
  const pin = ` @ ${formatDecimal(time / 1000)}`;
  const ends = placesToPin(expr).sort((a, b) => a - b);
  const pieces = [0, ...ends].map((from, i) => query.slice(from, ends[i]));
  const byteEnds = ends.map((end) => byteLength(query.slice(0, end)));
  const restoreColumn = (column: number) =>
    column - byteEnds.filter((end, i) => end + (i + 1) * pin.length < column).length * pin.length;
  return {
    query: pieces.join(pin),
    restore: (message, ranAt) =>
      message
        .replaceAll(toSecond(ranAt), toSecond(time))
        .replace(/\(1:(\d+)\)$/, (_, column) => `(1:${restoreColumn(Number(column))})`),
  };
}

function knowsTime(expr: Expr): boolean {
  if (expr.kind === 'call' && KNOWS_TIME.test(expr.name)) return true;
  return ('at' in expr && typeof expr.at === 'string') || childrenOf(expr).some(knowsTime);
}

function placesToPin(expr: Expr): number[] {
  if (expr.kind === 'selector' || expr.kind === 'subquery') {
    return expr.at === undefined ? [expr.span.to] : [];
  }
  // The second argument of info selects nothing.
  const isInfo = expr.kind === 'call' && expr.name === 'info';
  return (isInfo ? expr.args.slice(0, 1) : childrenOf(expr)).flatMap(placesToPin);
}

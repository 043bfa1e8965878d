import { FerulaError } from '../../model/errors';
import { labelValue, METRIC_NAME, type Labels } from '../../model/labels';
import type { ResultSeries } from '../../model/result';
import type { Expr } from '../../promql/syntax/ast';
import { parse } from '../../promql/syntax/parse';
import { Unsupported, type Target } from '../dashboard';
import { Json, lookUp } from '../json';
import { FUNCTIONS, OPERATORS } from './calculate';
import { checkCells, toNumber } from './frame';
import type { Answered } from './from-results';
import { reducerOf } from './reducers';

/** Grafana's server-side expressions, which work on the answers of a panel's other queries. */

/** A series of one point is a number, which goes with every point of another. */
type Operand = ResultSeries[];

const BINARY: Record<string, (a: number, b: number) => number | boolean> = {
  ...OPERATORS,
  '%': (a, b) => a % b,
  '^': (a, b) => a ** b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  and: (a, b) => !!(a && b),
  or: (a, b) => !!(a || b),
};

const SPELLINGS: Record<string, string> = { '**': '^', '&&': ' and ', '||': ' or ', 'log(': 'ln(' };

/** The answers, followed by one for each expression. `time` is that of the numbers that are made. */
export function withExpressions(
  answers: Answered[],
  targets: readonly Target[],
  time: number,
): Answered[] {
  const known = new Map(answers.map(({ target, series }) => [target.refId, series]));
  const started = new Set<Target>();
  const number = (value: number, labels: Labels = {}) => ({
    labels,
    times: Float64Array.of(time),
    values: Float64Array.of(value),
  });

  function valueOf(refId: string): Operand {
    const target = targets.find((one) => one.refId === refId && one.expression);
    if (known.has(refId) || !target) return known.get(refId) ?? [];
    if (started.has(target))
      throw new FerulaError('input', `The expression ${refId} depends on itself.`);
    started.add(target);
    const series = evaluate(new Json(target.expression));
    known.set(refId, series);
    return series;
  }

  function evaluate(json: Json): Operand {
    const [type, text] = [json.text('type'), json.text('expression')];
    if (type === 'reduce') {
      const { reduce } = reducerOf(json.text('reducer') || 'mean');
      return valueOf(text.replace(/^\$/, '')).map(({ labels, values }) =>
        number(toNumber(reduce(values)), labels),
      );
    }
    if (type !== 'math') throw new Unsupported('expression', type);
    // The syntax is PromQL's, once each query is spelled as a selector.
    const names: string[] = [];
    const query = text
      .replace(
        /\$(\w+)|\$\{([^}]{1,100})\}/g,
        (_, bare?: string, braced?: string) => `q${names.push(bare ?? braced ?? '') - 1}`,
      )
      .replace(/\*\*|&&|\|\||log\(/g, (token) => SPELLINGS[token]);
    const unsupported = () => new Unsupported('expression', text.slice(0, 80));

    function walk(expr: Expr): Operand {
      if (expr.kind === 'number') return [number(expr.value)];
      if (expr.kind === 'paren') return walk(expr.operand);
      if (expr.kind === 'selector') return valueOf(names[Number(expr.matchers[0].value.slice(1))]);
      if (expr.kind === 'unary') return combine([number(0)], walk(expr.operand), BINARY[expr.op]);
      const call = expr.kind === 'call' && lookUp(FUNCTIONS, expr.name);
      if (call)
        return walk(expr.args[0]).map((one) => ({
          ...one,
          values: one.values.map((value) => call(value)),
        }));
      const operate = expr.kind === 'binary' && lookUp(BINARY, expr.op);
      if (operate) return combine(walk(expr.left), walk(expr.right), operate);
      throw unsupported();
    }

    let root: Expr;
    try {
      root = parse(query);
    } catch {
      throw unsupported();
    }
    return walk(root);
  }

  const step = answers.find((answer) => answer.step)?.step;
  const computed = targets.filter(({ expression }) => expression);
  return [
    ...answers,
    ...computed.map((target) => ({ target, step, series: valueOf(target.refId) })),
  ];
}

const isWithin = (a: Labels, b: Labels) =>
  Object.keys(a).every((name) => name === METRIC_NAME || labelValue(b, name) === a[name]);

/** Two series go together when one has all the labels of the other, or when there are no others. */
function combine(
  left: Operand,
  right: Operand,
  operate: (a: number, b: number) => number | boolean,
): Operand {
  checkCells(left.length * right.length);
  let points = 0;
  return left.flatMap((a) =>
    right.flatMap((b) => {
      const isPair =
        left.length + right.length === 2 ||
        isWithin(a.labels, b.labels) ||
        isWithin(b.labels, a.labels);
      if (!isPair) return [];
      const { times } = a.times.length >= b.times.length ? a : b;
      checkCells((points += times.length));
      const [x, y] = [a, b].map((one) => {
        const byTime = new Map([...one.times].map((at, i) => [at, one.values[i]]));
        return (at: number) => (one.times.length === 1 ? one.values[0] : (byTime.get(at) ?? NaN));
      });
      return {
        labels: { ...b.labels, ...a.labels },
        times,
        values: times.map((at) => Number(operate(x(at), y(at)))),
      };
    }),
  );
}

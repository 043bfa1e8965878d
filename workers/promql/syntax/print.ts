import { quote } from '../../model/quoting';
import type { Dialect } from '../dialect';
import { childrenOf, type Expr } from './ast';
import { spellCallee, spellNumber, spellOperator, spellSelector, spellWindow } from './spelling';

/** Prints expressions on one line, without comments. It remembers each node that it has printed. */
export function createPrinter(dialect: Dialect): (expr: Expr) => string {
  const printed = new Map<Expr, string>();

  function print(expr: Expr): string {
    const text = printed.get(expr) ?? spell(expr);
    printed.set(expr, text);
    return text;
  }

  function spell(expr: Expr): string {
    switch (expr.kind) {
      case 'number':
        return spellNumber(expr, dialect);
      case 'string':
        return quote(expr.value);
      case 'selector':
        return spellSelector(expr);
      case 'subquery':
        return print(expr.operand) + spellWindow(expr);
      case 'unary':
        return expr.op + print(expr.operand);
      case 'paren':
        return `(${print(expr.operand)})`;
      case 'binary':
        // A sign binds less tightly than a power, so `+Inf ^ 2` would read back as another tree.
        if (expr.op === '^' && print(expr.left) === '+Inf') printed.set(expr.left, 'Inf');
        return `${print(expr.left)} ${spellOperator(expr)} ${print(expr.right)}`;
      default:
        return `${spellCallee(expr)}(${childrenOf(expr).map(print).join(', ')})`;
    }
  }

  return print;
}

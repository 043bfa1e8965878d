import { EVERY_ROW, type Comparison, type Predicate } from '../model/predicate';
import { TIME_COLUMN } from '../model/rows';
import { parseInstant } from './instants';
import { Scanner } from './scanner';

const MAX_DEPTH = 100;
const SEARCHES = { MATCH: 'match', MATCHPHRASE: 'phrase', LIKE: 'like' } as const;
const SEARCH_CALL = /(?:matchphrase|match|like)(?=\s*\()/iy;

const not = (operand: Predicate): Predicate => ({ kind: 'not', operand });

/** Reads a text that is nothing but a condition. An empty one keeps every row. */
export function parseFilter(text: string): Predicate {
  const scanner = new Scanner(text);
  if (scanner.done) return EVERY_ROW;
  scanner.keyword('WHERE');
  const predicate = parseCondition(scanner);
  return scanner.done ? predicate : scanner.expected('AND or OR');
}

/** Reads what follows WHERE. NOT binds tightest, then AND, then OR. */
export function parseCondition(scanner: Scanner, depth = 0): Predicate {
  const chain = (kind: 'and' | 'or', operand: () => Predicate): Predicate => {
    const operands = [operand()];
    while (scanner.keyword(kind.toUpperCase())) operands.push(operand());
    return operands.length === 1 ? operands[0] : { kind, operands };
  };
  return chain('or', () => chain('and', () => parseTerm(scanner, depth)));
}

function parseTerm(scanner: Scanner, depth: number): Predicate {
  if (depth > MAX_DEPTH) scanner.fail(`A condition may nest at most ${MAX_DEPTH} deep.`);
  if (scanner.keyword('NOT')) return not(parseTerm(scanner, depth + 1));
  if (scanner.symbol('(')) {
    const inner = parseCondition(scanner, depth + 1);
    scanner.expect(')');
    return inner;
  }
  const search = scanner.match(SEARCH_CALL)?.toUpperCase() as keyof typeof SEARCHES | undefined;
  if (!search) return parseTest(scanner, scanner.name('a column'));
  scanner.expect('(');
  const column = scanner.name('a column');
  scanner.expect(',');
  const pattern = parsePattern(scanner);
  scanner.expect(')');
  return { kind: SEARCHES[search], column, pattern };
}

function parseTest(scanner: Scanner, column: string): Predicate {
  // InfluxQL's clients say which of a tag and a field of one name they mean.
  scanner.match(/::(tag|field)\b/iy);
  const regexOperator = scanner.match(/[=!]~/y);
  if (regexOperator) {
    const test: Predicate = { kind: 'text', column, filter: scanner.regex() };
    return regexOperator === '=~' ? test : not(test);
  }
  const operator = scanner.match(/<>|[!<>]=|[=<>]/y);
  if (operator) return parseComparison(scanner, column, operator.replace('<>', '!=') as Comparison);
  return scanner.keyword('NOT')
    ? not(parseWordTest(scanner, column))
    : parseWordTest(scanner, column);
}

function parseWordTest(scanner: Scanner, column: string): Predicate {
  if (scanner.keyword('LIKE')) return { kind: 'like', column, pattern: parsePattern(scanner) };
  if (!scanner.keyword('IN')) scanner.expected('=, !=, <, <=, >, >=, =~, !~, IN or LIKE');
  scanner.expect('(');
  const set: Predicate =
    column === TIME_COLUMN
      ? { kind: 'or', operands: scanner.list(() => parseComparison(scanner, column, '=')) }
      : { kind: 'in', column, values: scanner.list(() => parseLiteral(scanner)) };
  scanner.expect(')');
  return set;
}

function parseComparison(scanner: Scanner, column: string, op: Comparison): Predicate {
  const value = column === TIME_COLUMN ? parseInstant(scanner) : { value: parseLiteral(scanner) };
  return { kind: 'compare', column, op, ...value };
}

function parsePattern(scanner: Scanner): string {
  return scanner.quoted("'") ?? scanner.expected("text in single quotes, such as 'timeout'");
}

function parseLiteral(scanner: Scanner): string | number {
  return (
    scanner.quoted("'") ??
    scanner.number() ??
    scanner.oneOf({ TRUE: 1, FALSE: 0 }) ??
    scanner.expected('a value', "Text goes in single quotes, such as 'web-1'.")
  );
}

import type { Tree } from '@lezer/common';
import { failAt } from './diagnose';
import { parser } from './promql.grammar';
import { MAX_LENGTH, type QueryText } from './query-text';

const strictParser = parser.configure({ strict: true });

/** The syntax tree of a well-formed query. It holds no error node. */
export function parseTree(query: QueryText): Tree {
  const { length } = query.text;
  if (length > MAX_LENGTH) {
    const message = `the expression has ${length} characters, and the limit is ${MAX_LENGTH}; split it into several queries`;
    query.fail({ from: MAX_LENGTH, to: length }, message, 'length');
  }
  const parse = strictParser.startParse(query.text);
  let tree: Tree | null = null;
  try {
    while (!tree) tree = parse.advance();
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    failAt(query, parse.parsedPos);
  }
  // A strict parser leaves an error node only where it cut a tree short for its depth.
  for (const cursor = tree.cursor(); cursor.next();) {
    if (cursor.type.isError) query.failTooDeep(cursor);
  }
  return tree;
}

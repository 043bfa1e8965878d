import { isKind, type TextSpan } from '../model/errors';
import type { SourceRef } from '../model/source';
import { format } from '../promql/syntax/format';
import { parse } from '../promql/syntax/parse';
import { dialectFor } from '../remote/products';

interface QueryFault {
  /** Without the position, which `span` gives. */
  message: string;
  span: TextSpan;
}

/** What an editor asks about a query's text. None of it reads data. */
export function language() {
  return {
    /** The first fault, or undefined when the query parses and its types agree. */
    async checkQuery(ref: SourceRef, query: string): Promise<QueryFault | undefined> {
      try {
        parse(query, dialectFor(ref));
        return undefined;
      } catch (error) {
        if (!isKind(error, 'parse')) throw error;
        return {
          message: error.message.replace(/^\d+:\d+: parse error: /, ''),
          span: error.detail.span ?? { from: 0, to: query.length },
        };
      }
    },

    formatQuery: async (ref: SourceRef, query: string) => format(query, dialectFor(ref)),
  };
}

import type { AnyQuery, Diagnosis, ExplainedNode } from '../model/explanation';
import type { SourceRef } from '../model/source';
import type { Task } from '../model/task';
import { dialectOf } from '../promql/dialect';
import { parse } from '../promql/syntax/parse';
import type { EngineContext } from './context';
import { offerOtherDatabases } from './explain/elsewhere';
import { Probe } from './explain/probe';

function parseFor(ref: SourceRef, query: string) {
  if (ref.kind === 'local') return parse(query, dialectOf(ref.dialect));
  const { product, version = '' } = ref.server;
  return parse(
    query,
    dialectOf(product === 'prometheus' && version.startsWith('2.') ? '2' : undefined),
  );
}

/** Both ask only what any `Source` can answer, so they serve remote servers too. */
export function explanations(context: EngineContext) {
  return {
    async explain(ref: SourceRef, request: AnyQuery, task?: Task): Promise<ExplainedNode> {
      const { explainQuery } = await import('./explain/tree');
      return explainQuery(
        new Probe(context.source(ref), request, task),
        parseFor(ref, request.query),
      );
    },

    /** Why a query gives no series. Undefined if it does give some. */
    async diagnose(ref: SourceRef, request: AnyQuery, task?: Task): Promise<Diagnosis | undefined> {
      const { diagnoseEmpty } = await import('./explain/diagnose');
      const query = parseFor(ref, request.query);
      const found = await diagnoseEmpty(new Probe(context.source(ref), request, task), query);
      return found && offerOtherDatabases(found, query, context.store.snapshot());
    },
  };
}

import { diagnoseEmpty } from '../explain/diagnose';
import { offerOtherDatabases } from '../explain/elsewhere';
import { Probe } from '../explain/probe';
import { explainQuery } from '../explain/tree';
import type { AnyQuery, Diagnosis, ExplainedNode } from '../model/explanation';
import type { SourceRef } from '../model/source';
import type { Task } from '../model/task';
import { parse } from '../promql/syntax/parse';
import { dialectFor } from '../remote/products';
import type { EngineContext } from './context';

/** These ask only what any `Source` can answer, so they serve remote servers too. */
export function explanations(context: EngineContext) {
  return {
    async explain(ref: SourceRef, request: AnyQuery, task?: Task): Promise<ExplainedNode> {
      return explainQuery(
        new Probe(context.source(ref), request, task),
        parse(request.query, dialectFor(ref)),
      );
    },

    /** Why a query gives no series. Undefined if it does give some. */
    async diagnose(ref: SourceRef, request: AnyQuery, task?: Task): Promise<Diagnosis | undefined> {
      const query = parse(request.query, dialectFor(ref));
      const found = await diagnoseEmpty(new Probe(context.source(ref), request, task), query);
      return found && context.store.read((data) => offerOtherDatabases(found, query, data));
    },
  };
}

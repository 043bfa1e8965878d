import { compareAll } from '../compare/all/compare-all';
import type { AllRequest } from '../compare/all/findings';
import { compare, compareList, compareSamples } from '../compare/compare';
import type { Both, CompareRequest, ListRequest, SamplesRequest } from '../compare/comparison';
import { sideNames, withDialects } from '../compare/refs';
import type { NamedSource } from '../compare/sides';
import type { SourceRef } from '../model/source';
import type { Task } from '../model/task';
import { evaluateRange } from '../promql/evaluate';
import { dialectFor, serverDialect } from '../remote/products';
import type { EngineContext } from './context';
import type { QuerySearch } from './find-queries';

/** Holding two sources against each other. */
export function comparisons({ store, source }: EngineContext) {
  function openSide(ref: SourceRef, name: string): NamedSource {
    const side = { name, source: source(ref), dialect: dialectFor(ref) };
    if (ref.kind === 'remote') {
      const { server } = ref;
      return { ...side, server, dialect: serverDialect(server) ? side.dialect : undefined };
    }
    return {
      ...side,
      answerAs: (dialect, request, signal) =>
        store.read(async (snapshot) => {
          const reader = snapshot.reader(ref.db);
          return (await evaluateRange(reader, request, { dialect }, { signal })).series;
        }),
    };
  }

  function open(refs: Both<SourceRef>): Both<NamedSource> {
    const names = sideNames(refs);
    const { left, right } = withDialects(refs);
    return { left: openSide(left, names.left), right: openSide(right, names.right) };
  }

  return {
    compare: async (refs: Both<SourceRef>, request: CompareRequest, task?: Task) =>
      compare(open(refs), request, task),
    compareList: async (refs: Both<SourceRef>, request: ListRequest, task?: Task) =>
      compareList(open(refs), request, task),
    compareAll: async (refs: Both<SourceRef>, request: AllRequest, task?: Task) =>
      compareAll(open(refs), request, task),
    /** The queries of a dashboard, a rule file or a list. Their readers load on first use. */
    findQueries: async (ref: SourceRef, search: QuerySearch, task?: Task) =>
      (await import('./find-queries')).findQueries(source(ref), search, task),
    compareSamples: async (refs: Both<SourceRef>, request: SamplesRequest, task?: Task) =>
      compareSamples(open(refs), request, task),
  };
}

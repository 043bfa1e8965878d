import type { Both, CompareRequest, ListRequest } from '../compare/comparison';
import { sideNames, withDialects } from '../compare/refs';
import type { NamedSource } from '../compare/sides';
import type { SourceRef } from '../model/source';
import type { Task } from '../model/task';
import type { EngineContext } from './context';

/** Holding the answers of two sources against each other. The code loads on first use. */
export function comparisons({ source }: EngineContext) {
  const load = () => import('../compare/compare');

  function open(refs: Both<SourceRef>): Both<NamedSource> {
    const names = sideNames(refs);
    const { left, right } = withDialects(refs);
    return {
      left: { name: names.left, source: source(left), isLocal: left.kind === 'local' },
      right: { name: names.right, source: source(right), isLocal: right.kind === 'local' },
    };
  }

  return {
    compare: async (refs: Both<SourceRef>, request: CompareRequest, task?: Task) =>
      (await load()).compare(open(refs), request, task),
    compareList: async (refs: Both<SourceRef>, request: ListRequest, task?: Task) =>
      (await load()).compareList(open(refs), request, task),
  };
}

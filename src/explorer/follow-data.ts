import { batch, createComputed, createMemo, untrack } from 'solid-js';
import { explorerState, updateExplorer } from '../query/page/current';
import { arrival, setArrival } from '../query/page/open';
import { namesTime } from '../query/page/url-state';
import { currentRef, databases, databasesKnown, sourceFor } from '../sources/current';
import { engine } from '../sources/engine';
import { isLive } from '../sources/watching';
import { createAsync } from '../ui/async';
import { urlParams } from '../ui/url';
import { planArrival } from './arrive';

/** Whether the browser is known to hold no data, with no server chosen either. */
export function nothingToQuery(): boolean {
  return (
    currentRef().kind === 'local' && databasesKnown() && databases().every(({ rows }) => rows === 0)
  );
}

/** The source that the explorer showed last, kept while another screen is open. */
let shown: string | undefined;

/** Brings data into view when it arrives, and when the source changes. Call it from the explorer. */
export function followData(): void {
  const source = createMemo(() => {
    const ref = currentRef();
    if (ref.kind === 'remote') return JSON.stringify(ref.server);
    if (!databasesKnown()) return undefined;
    return databases().some(({ name, rows }) => name === ref.db && rows > 0) ? ref.db : '';
  });

  createComputed(() => {
    if (source() === undefined || source() === shown) return;
    // A link that names a time opens at that time, whatever is there.
    const linked = shown === undefined && untrack(() => namesTime(urlParams()));
    shown = source();
    if (!linked && shown !== '') setArrival((pending) => pending ?? { gently: true });
  });

  // A query that the user runs meanwhile changes the state, and so starts the plan again.
  createAsync(
    () => arrival() && { what: arrival(), ref: currentRef(), state: explorerState() },
    async ({ what = {}, ref, state }, task) => {
      const from = { ...sourceFor(ref), firstQuery: engine.firstQuery.bind(null, ref) };
      // A source that fails here fails in the panels too, which say why.
      const change = await planArrival(from, state, { ...what, live: isLive(ref) }, task).catch(
        () => undefined,
      );
      if (task.signal?.aborted) return;
      const blank = state.panels.every(({ query }) => query === '');
      batch(() => {
        if (change) updateExplorer(change, blank || what.gently ? 'replace' : 'push');
        setArrival(undefined);
      });
    },
  );
}

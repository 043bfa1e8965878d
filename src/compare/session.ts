import { batch, createEffect, createMemo, createSignal, on, untrack } from 'solid-js';
import {
  SIDES,
  aboutSides,
  readQueryList,
  sideNames,
  writeQueryList,
  type Both,
} from '../../workers/compare/public';
import { FerulaError } from '../../workers/model/errors';
import type { SourceRef } from '../../workers/model/source';
import { explorerState } from '../query/page/current';
import { namesTime } from '../query/page/url-state';
import { fitWindow, LAST_HOUR, rangeOf } from '../query/time/window';
import { currentRef, versionOf } from '../sources/current';
import { engine } from '../sources/engine';
import { refreshIdentity } from '../sources/servers/identity';
import { createAction, createAsync } from '../ui/async';
import { createSteady } from '../ui/steady';
import { urlParams } from '../ui/url';
import { queryFiles, queryList, setQueryFiles, setQueryList, type QueryFiles } from './open';
import { refOf, withDefaults } from './sides';
import { criteriaOf, decodeCompare, stepsFor } from './state';

export type Session = ReturnType<typeof createSession>;

const describe = (sides: Both<SourceRef>) => ({
  names: sideNames(sides),
  about: aboutSides(sides),
});

/** The screen's state, and the comparison that follows from it. */
export function createSession() {
  const state = createSteady(() => decodeCompare(urlParams()));
  const choices = createSteady(() => withDefaults(state()));
  const refs = createSteady(() => ({ left: refOf(choices().left), right: refOf(choices().right) }));
  const query = () => state().query ?? explorerState().panels[0].query;

  /** The first local side, which a range defaults to and samples move to and from. */
  const local = () => Object.values(refs()).find((ref) => ref?.kind === 'local');
  const server = () => Object.values(refs()).findLast((ref) => ref?.kind === 'remote')?.server;
  const data = createAsync(
    createSteady(() => ({ db: local()?.db })),
    async ({ db }) => ({
      span: db === undefined ? undefined : await engine.timeSpan({ kind: 'local', db }),
    }),
    () => versionOf(local()),
  );
  const span = () => data.value()?.span;
  const window = createSteady(() => {
    const bulk = namesTime(urlParams()) ? undefined : span()?.bulk;
    const fitted = state().mode === 'all' ? span() : bulk;
    return state().window ?? (fitted ? fitWindow(fitted) : explorerState().timing.window);
  });

  // The dialect follows the server's version, which may have changed since it was saved.
  for (const side of SIDES) {
    const source = createMemo(() => choices()[side].source ?? '');
    createEffect(on(source, (id) => void refreshIdentity(id)));
  }

  const [runs, setRuns] = createSignal(0);
  const question = createSteady(() => {
    const { left, right } = refs();
    if (!left || !right || !data.value()) return undefined;
    const sides: Both<SourceRef> = { left, right };
    return { sides, criteria: criteriaOf(state()), turn: runs() };
  });
  const dataVersion = ({ sides }: { sides: Both<SourceRef> }) =>
    versionOf(sides.left) + versionOf(sides.right);

  const report = createAsync(
    createSteady(() => {
      const [asked, { mode, step }] = [question(), state()];
      const text = mode === 'list' ? queryList() : query().trim();
      if (!asked || mode === 'all' || text.trim() === '') return undefined;
      return { ...asked, mode, text, window: window(), step };
    }),
    async ({ sides, mode, text, window, step, criteria }, task) => {
      const shared = { ...stepsFor(window, step), ...criteria };
      const entries =
        mode === 'list'
          ? await engine.compareList(sides, { ...shared, queries: readQueryList(text) }, task)
          : [await engine.compare(sides, { ...shared, query: text }, task)];
      return { ...shared, ...describe(sides), entries, mode };
    },
    dataVersion,
  );

  const everything = createAsync(
    createSteady(() => {
      const [asked, { mode, match, window: chosen }] = [question(), state()];
      if (!asked || mode !== 'all') return undefined;
      const db = !chosen && span() ? local() : undefined;
      return { ...asked, match, db, window: db ? undefined : window() };
    }),
    async ({ sides, criteria, match, db, window }, task) => {
      // A window is whole seconds, and the server may have more samples in what that adds.
      const { start, end } = (db && (await engine.timeSpan(db))) ?? rangeOf(window ?? LAST_HOUR);
      const found = await engine.compareAll(sides, { start, end, match, ...criteria }, task);
      return { sides, report: { ...found, ...describe(sides) } };
    },
    dataVersion,
  );
  /** The comparison of the mode in view. */
  const running = () => (state().mode === 'all' ? everything : report);

  const [isCanceled, setCanceled] = createSignal(false);
  createEffect(on([state, query, queryList, runs], () => setCanceled(false)));
  /** The answer before goes too, as it may be to another question than the one in view. */
  function cancel(): void {
    running().cancel();
    running().reset();
    setCanceled(true);
  }

  const runAgain = () => void setRuns((count) => count + 1);
  /** A dashboard or a rule file becomes a list, which shows what is asked and can be edited. */
  const listing = createAction(async (task, files: QueryFiles) => {
    const search = { files, range: rangeOf(window()) };
    const found = await engine.findQueries(refs().left ?? currentRef(), search, task);
    if (found.isDocument && found.queries.length === 0) {
      throw new FerulaError(
        'input',
        [`${files[0].name} holds no PromQL query.`, ...found.warnings.slice(0, 1)].join(' '),
      );
    }
    batch(() => {
      setQueryList(found.isDocument ? writeQueryList(found.queries) : files[0].text);
      runAgain();
    });
    return found.warnings;
  });
  createEffect(() => {
    const files = queryFiles();
    // Files may come with data, whose range the variables need.
    if (!files || data.loading()) return;
    setQueryFiles(undefined);
    void untrack(() => listing.run(files));
  });

  const [moving, setMoving] = createSignal<'pull' | 'push'>();
  return {
    state,
    choices,
    refs,
    query,
    local,
    server,
    span,
    window,
    report,
    everything,
    running,
    cancel,
    isCanceled,
    listing,
    runAgain,
    moving,
    setMoving,
  };
}

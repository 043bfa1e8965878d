import { createEffect, createMemo, createSignal, on } from 'solid-js';
import { SIDES, aboutSides, sideNames, type Both } from '../../workers/compare/public';
import type { SourceRef } from '../../workers/model/source';
import { explorerState } from '../query/page/current';
import { namesTime } from '../query/page/url-state';
import { fitWindow, LAST_HOUR, rangeOf } from '../query/time/window';
import { versionOf } from '../sources/current';
import { engine } from '../sources/engine';
import { refreshIdentity } from '../sources/servers/identity';
import { createAsync } from '../ui/async';
import { createSteady } from '../ui/steady';
import { urlParams } from '../ui/url';
import { queryList } from './open';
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
      const done = { ...shared, ...describe(sides), mode };
      if (mode === 'one') {
        const entries = [await engine.compare(sides, { ...shared, query: text }, task)];
        return { ...done, entries, warnings: [] };
      }
      const { queries, warnings } = await engine.findQueries(sides, { ...shared, text }, task);
      const entries = await engine.compareList(sides, { ...shared, queries }, task);
      return { ...done, entries, warnings };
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

  const runAgain = () => void setRuns((count) => count + 1);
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
    runAgain,
    moving,
    setMoving,
  };
}

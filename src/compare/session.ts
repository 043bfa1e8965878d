import { createEffect, createMemo, createSignal, on } from 'solid-js';
import {
  SIDES,
  readQueryList,
  aboutSides,
  sideNames,
  type Both,
  type Report,
} from '../../workers/compare/public';
import type { SourceRef } from '../../workers/model/source';
import { explorerState } from '../query/page/current';
import { namesTime } from '../query/page/url-state';
import { fitWindow } from '../query/time/window';
import { versionOf } from '../sources/current';
import { engine } from '../sources/engine';
import { refreshIdentity } from '../sources/servers/identity';
import { createAsync } from '../ui/async';
import { createPreference } from '../ui/preference';
import { createSteady } from '../ui/steady';
import { urlParams } from '../ui/url';
import { refOf, withDefaults } from './sides';
import { decodeCompare, stepsFor } from './state';

/** A list may be too long for a URL. */
export const [queryList, setQueryList] = createPreference('compare-queries', '');

export type Session = ReturnType<typeof createSession>;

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
    return state().window ?? (bulk ? fitWindow(bulk) : explorerState().timing.window);
  });

  // The dialect follows the server's version, which may have changed since it was saved.
  for (const side of SIDES) {
    const source = createMemo(() => choices()[side].source ?? '');
    createEffect(on(source, (id) => void refreshIdentity(id)));
  }

  const [runs, setRuns] = createSignal(0);
  const input = createSteady(() => {
    const { left, right } = refs();
    const { mode, step, absolute, relative, ignore } = state();
    const queries = mode === 'list' ? readQueryList(queryList()) : [query().trim()].filter(Boolean);
    if (!left || !right || queries.length === 0 || !data.value()) return undefined;
    const sides: Both<SourceRef> = { left, right };
    const criteria = { absolute, relative, ignore };
    return {
      sides,
      mode,
      queries,
      window: window(),
      step,
      criteria,
      turn: runs(),
    };
  });

  const report = createAsync(
    input,
    async ({ sides, mode, queries, window, step, criteria }, task) => {
      const shared = { ...stepsFor(window, step), ...criteria };
      const entries =
        mode === 'list'
          ? await engine.compareList(sides, { ...shared, queries }, task)
          : [await engine.compare(sides, { ...shared, query: queries[0] }, task)];
      const done: Report = {
        ...shared,
        names: sideNames(sides),
        about: aboutSides(sides),
        entries,
      };
      return { ...done, mode };
    },
    ({ sides }) => versionOf(sides.left) + versionOf(sides.right),
  );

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
    runAgain,
    moving,
    setMoving,
  };
}

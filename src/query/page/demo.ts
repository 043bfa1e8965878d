import { batch, createRoot, createSignal } from 'solid-js';
import type { Task } from '../../../workers/model/task';
import { catalogSettled, currentRef, databases, switchDatabase } from '../../sources/current';
import { engine } from '../../sources/engine';
import { createAction } from '../../ui/async';
import { openInExplorer } from './open';

/** The name labels the data wherever the database is shown. */
const DEMO_DATABASE = 'synthetic_demo';

const FIRST_QUERY =
  'histogram_quantile(0.95, sum by (job, le) (rate(http_request_duration_seconds_bucket[5m])))';

const stored = () => databases().find(({ name, rows }) => name === DEMO_DATABASE && rows > 0);

export function isDemoCurrent(): boolean {
  const ref = currentRef();
  return ref.kind === 'local' && ref.db === DEMO_DATABASE && stored() !== undefined;
}

/** Whether the examples' notes are shown over the demo. */
export const [touring, setTouring] = createSignal(true);

/** Builds the demo, with its dashboard, if it is not there. Resolves to its database. */
export async function prepareDemo(task: Task): Promise<string> {
  if (!stored()) {
    await engine.buildDemo({ db: DEMO_DATABASE, now: Date.now() }, task);
    await engine.addDemoDashboard();
  }
  await catalogSettled();
  return DEMO_DATABASE;
}

/** Graphs a query over the whole of the demo, which is built first if it is not there. */
export const demo = createRoot(() =>
  createAction(async (task, query: string = FIRST_QUERY) => {
    // Offered before the demo is whole, a step of the tour would be undone below.
    if (!stored()) setTouring(false);
    await prepareDemo(task);
    // One step of the history, so that Back returns to the database that was left.
    batch(() => {
      setTouring(true);
      switchDatabase(DEMO_DATABASE);
      openInExplorer({ queries: [query], range: stored()?.span });
    });
    return true;
  }),
);

import { createRoot, untrack, type Accessor } from 'solid-js';
import type { Labels } from '../../workers/model/labels';
import type { DataSpan, SourceRef } from '../../workers/model/source';
import type { Task } from '../../workers/model/task';
import type { Steps } from '../../workers/model/time';
import { selectorOf } from '../../workers/rank/public';
import { atSampleInterval, clock, explorerState, updateExplorer } from '../query/page/current';
import { namesTime } from '../query/page/url-state';
import { stepsOf, type Timing } from '../query/time/step';
import { fitWindow, type TimeWindow } from '../query/time/window';
import { currentRef, databases, versionOf } from '../sources/current';
import { createAsync } from '../ui/async';
import { createSteady } from '../ui/steady';
import { editUrl, urlParams, type HistoryMode } from '../ui/url';

/** When the current database has samples. Undefined for a server. */
export function storedSpan(): DataSpan | undefined {
  const ref = currentRef();
  return ref.kind === 'local' ? databases().find(({ name }) => name === ref.db)?.span : undefined;
}

/** The page's range and step. Until one is chosen, it is all of the data. */
export function timing(): Timing {
  const span = namesTime(urlParams()) ? undefined : storedSpan();
  return atSampleInterval({
    ...explorerState().timing,
    ...(span && { window: fitWindow(span.bulk) }),
  });
}

export function setWindow(window: TimeWindow, mode?: HistoryMode): void {
  updateExplorer({ timing: { ...timing(), window } }, mode);
}

/** The values that every series shown must have. */
export const labelFilter = createRoot(() =>
  createSteady((): Labels => {
    const pairs = urlParams()
      .getAll('label')
      .map((text) => /^(.+?)=(.+)$/s.exec(text));
    return Object.fromEntries(pairs.flatMap((pair) => (pair ? [[pair[1], pair[2]]] : [])));
  }),
);

export function setLabelFilter(labels: Labels): void {
  editUrl((params) => {
    params.delete('label');
    for (const [name, value] of Object.entries(labels)) params.append('label', `${name}=${value}`);
  });
}

/** What everything on the screen is drawn from. */
export interface Scene extends Steps {
  ref: SourceRef;
  labels: Labels;
  /** The labels as a selector, if there are any. */
  match?: string;
}

/** Changes when the user asks for another scene, and not when data arrives. */
export const sceneKey = createRoot(() =>
  createSteady(() => [
    currentRef(),
    labelFilter(),
    namesTime(urlParams()) && explorerState().timing,
    clock.round(),
  ]),
);

/**
 * Loads whenever the input or the scene changes, and follows the data. The range is read anew for
 * each load, so one that ends now moves on without canceling the load before.
 */
export function createInScene<Input, T>(
  input: Accessor<Input | undefined>,
  load: (input: Input, scene: Scene, task: Task) => Promise<T>,
) {
  const scene = (): Scene => ({
    ...stepsOf(timing()),
    ref: currentRef(),
    labels: labelFilter(),
    match: selectorOf(labelFilter()) || undefined,
  });
  return createAsync(
    () => sceneKey() && input(),
    (asked, task) => load(asked, untrack(scene), task),
    () => versionOf(currentRef()),
  );
}

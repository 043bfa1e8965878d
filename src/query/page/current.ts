import { createMemo, createRoot } from 'solid-js';
import { currentRef, versionOf } from '../../sources/current';
import { engine } from '../../sources/engine';
import { liveTargets } from '../../sources/watching';
import { createAsync } from '../../ui/async';
import { createSteady } from '../../ui/steady';
import { editUrl, urlParams, type HistoryMode } from '../../ui/url';
import { createClock } from '../time/clock';
import type { Timing } from '../time/step';
import { MOST_PANELS, newPanel, type ExplorerState, type PanelState } from './state';
import { decodeState, encodeState } from './url-state';

/** What the explorer shows. The URL is its only store. */
export const explorerState = createRoot(() => createMemo(() => decodeState(urlParams())));

export function updateExplorer(change: Partial<ExplorerState>, mode?: HistoryMode): void {
  editUrl((params) => encodeState({ ...decodeState(params), ...change }, params), mode);
}

const sampleInterval = createRoot(() => {
  const scraped = createMemo(() =>
    Math.min(...liveTargets(currentRef()).map(({ interval }) => interval)),
  );
  const question = createSteady(() => {
    const queries = explorerState().panels.map(({ query }) => query);
    return scraped() < Infinity ? undefined : { ref: currentRef(), queries };
  });
  const found = createAsync(
    question,
    ({ ref, queries }, task) => engine.sampleInterval(ref, queries, task),
    ({ ref }) => versionOf(ref),
  );
  return () => (scraped() < Infinity ? scraped() : found.value());
});

/** Keeps an automatic step from being finer than the samples in view. */
export const atSampleInterval = (timing: Timing): Timing => ({
  ...timing,
  interval: sampleInterval(),
});

export const clock = createRoot(() =>
  createClock(() => [
    explorerState().timing,
    explorerState().panels.flatMap(({ timing }) => timing ?? []),
  ]),
);

let keys: symbol[] = [];

/** An identity for each panel, which the URL lacks, so that its text and result move with it. */
export const panelKeys = createRoot(() =>
  createMemo(() => (keys = explorerState().panels.map((_, i) => keys[i] ?? Symbol()))),
);

export function insertPanel(index: number, panel: PanelState): void {
  const { panels } = explorerState();
  if (panels.length >= MOST_PANELS) return;
  keys = keys.toSpliced(index, 0, Symbol());
  updateExplorer({ panels: panels.toSpliced(index, 0, panel) });
}

/** The last panel is emptied instead. */
export function removePanel(index: number): void {
  const panels = explorerState().panels.toSpliced(index, 1);
  keys = keys.toSpliced(index, 1);
  updateExplorer({ panels: panels.length > 0 ? panels : [newPanel()] });
}

export function swapPanels(a: number, b: number): void {
  const swapped = <T>(items: T[]) => items.with(a, items[b]).with(b, items[a]);
  keys = swapped(keys);
  updateExplorer({ panels: swapped(explorerState().panels) });
}

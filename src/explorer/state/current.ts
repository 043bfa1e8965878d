import { createMemo, createRoot, untrack } from 'solid-js';
import { editUrl, urlParams, type HistoryMode } from '../../app/url';
import type { ExplorerState, PanelState } from './state';
import { decodeState, encodeState } from './url-state';

/** What the explorer shows. The URL is its only store. */
export const explorerState = createRoot(() => createMemo(() => decodeState(urlParams())));

export function updateExplorer(change: Partial<ExplorerState>, mode?: HistoryMode): void {
  editUrl((params) => encodeState({ ...decodeState(params), ...change }, params), mode);
}

export function updatePanel(index: number, change: Partial<PanelState>): void {
  const { panels } = untrack(explorerState);
  updateExplorer({
    panels: panels.map((panel, i) => (i === index ? { ...panel, ...change } : panel)),
  });
}

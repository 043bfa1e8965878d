import { onCleanup } from 'solid-js';
import { explorerState, insertPanel, updateExplorer, clock } from '../query/page/current';
import { newPanel } from '../query/page/state';
import { dataSpan } from '../query/time/data-span';
import { fitData, shiftWindow, zoomOut, type TimeWindow } from '../query/time/window';

function move(change: (window: TimeWindow) => TimeWindow): void {
  const { timing } = explorerState();
  updateExplorer({ timing: { ...timing, window: change(timing.window) } });
}

function fit(window: TimeWindow): TimeWindow {
  const span = dataSpan();
  return span ? fitData(span, window) : window;
}

export function addPanel(): void {
  insertPanel(explorerState().panels.length, newPanel());
}

/** The keys that work anywhere but in a field. */
export const PAGE_KEYS: readonly { key: string; does: string; run: () => void }[] = [
  {
    key: '/',
    does: 'Go to the query',
    run: () => document.querySelector<HTMLElement>('.cm-content')?.focus(),
  },
  { key: 'r', does: 'Run every panel again', run: clock.runAll },
  { key: 'a', does: 'Add a panel', run: addPanel },
  { key: '[', does: 'Earlier', run: () => move((window) => shiftWindow(window, -1)) },
  { key: ']', does: 'Later', run: () => move((window) => shiftWindow(window, 1)) },
  { key: '-', does: 'Zoom out', run: () => move(zoomOut) },
  { key: 'f', does: 'Fit the range to the data', run: () => move(fit) },
];

/** Listens for as long as its owner lasts. */
export function listenForKeys(showKeys: () => void): void {
  function press(event: KeyboardEvent) {
    const shortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState('AltGraph');
    const taken = 'input, textarea, select, [contenteditable], dialog, [popover]';
    if (shortcut || (event.target instanceof Element && event.target.closest(taken))) return;
    const run = event.key === '?' ? showKeys : PAGE_KEYS.find(({ key }) => key === event.key)?.run;
    if (!run) return;
    event.preventDefault();
    run();
  }
  document.addEventListener('keydown', press);
  onCleanup(() => document.removeEventListener('keydown', press));
}

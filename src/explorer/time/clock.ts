import { createMemo, createRoot, createSignal } from 'solid-js';
import { explorerState } from '../state/current';
import { currentSecond } from './window';

const [round, setRound] = createSignal(0);

/** Goes up each time that every panel is to run again. */
export { round };

export function runAll(): void {
  setRound((count) => count + 1);
}

/** Where ranges that follow the clock end: the same for all panels, until they run again or move. */
export const now = createRoot(() => {
  const timings = createMemo(() => {
    const { timing, panels } = explorerState();
    return JSON.stringify([timing, panels.flatMap((panel) => panel.timing ?? [])]);
  });
  return createMemo(() => {
    round();
    timings();
    return currentSecond();
  });
});

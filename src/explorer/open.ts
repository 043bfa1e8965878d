import { batch, createSignal } from 'solid-js';
import type { TimeRange } from '../../workers/model/time';
import { goToScreen } from '../app/navigation';
import { editUrl } from '../app/url';
import { switchDatabase } from '../sources/current';
import type { Arrival } from './arrive';
import { DEFAULT_TIMING, newPanel, type PanelState } from './state/state';
import { decodeState, encodeState } from './state/url-state';
import { fitWindow } from './time/window';

export const [arrival, setArrival] = createSignal<Arrival>();

/** Shows a panel for each query: graphs over `range`, or tables at `time`. */
export function openInExplorer(what: {
  queries: readonly string[];
  range?: TimeRange;
  time?: number;
}): void {
  const { queries, range, time } = what;
  const tab = time === undefined ? 'graph' : 'table';
  const panels = queries.map((query): PanelState => ({ ...newPanel(query), tab, moment: time }));
  setArrival(undefined);
  editUrl((params) => {
    const state = decodeState(params);
    const window = range
      ? fitWindow(range)
      : { ...state.timing.window, ...(time !== undefined && { end: time }) };
    params.delete('screen');
    encodeState({ ...state, panels, timing: { ...DEFAULT_TIMING, window } }, params);
  });
}

/** Goes to a local database, fits the range to its data or to `span`, and graphs something from it. */
export function showData(db: string, span?: TimeRange): void {
  batch(() => {
    switchDatabase(db);
    goToScreen('explore');
    setArrival({ span });
  });
}

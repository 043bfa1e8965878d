import { batch, createSignal } from 'solid-js';
import type { TimeRange } from '../../../workers/model/time';
import { switchDatabase } from '../../sources/current';
import { currentScreenId, goToScreen } from '../../ui/navigation';
import { editUrl, urlParam } from '../../ui/url';
import { fitWindow, LIVE_WINDOW } from '../time/window';
import { asLiteral } from '../variables/variables';
import { DEFAULT_TIMING, newPanel, type PanelState } from './state';
import { decodeState, encodeState } from './url-state';

/** Data that the explorer has yet to bring into view. */
export interface Arrival {
  /** The part to show; by default, all. */
  span?: TimeRange;
  /** The user did not ask to see it: a range that holds some of it stays, and so do the queries. */
  gently?: boolean;
  /** It is still coming in, so the range ends now. */
  live?: boolean;
}

export const [arrival, setArrival] = createSignal<Arrival>();

/** Shows a panel for each plain PromQL query: graphs over `range`, or tables at `time`. */
export function openInExplorer(what: {
  queries: readonly string[];
  range?: TimeRange;
  time?: number;
}): void {
  const { queries, range, time } = what;
  const tab = time === undefined ? 'graph' : 'table';
  const panels = queries.map((query): PanelState => ({
    ...newPanel(asLiteral(query)),
    tab,
    moment: time,
  }));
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
    // A dashboard that was waiting for data shows it.
    if (currentScreenId() !== 'dashboards' || !urlParam('dashboard')) goToScreen('explore');
    setArrival({ span });
  });
}

/** Goes to the Overview of a database that is being scraped into, over a range that ends now. */
export function showLive(db: string): void {
  batch(() => {
    switchDatabase(db);
    editUrl((params) => {
      params.set('screen', 'overview');
      encodeState(
        { ...decodeState(params), timing: { ...DEFAULT_TIMING, window: LIVE_WINDOW } },
        params,
      );
    });
  });
}

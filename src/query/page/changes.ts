import { batch } from 'solid-js';
import type { TimeRange } from '../../../workers/model/time';
import { switchDatabase } from '../../sources/current';
import { formatWallClock } from '../../ui/format';
import { goToScreen } from '../../ui/navigation';
import { editUrl, setUrlParams, urlParam } from '../../ui/url';
import { parseDateTime } from '../time/read-time';
import { rangeOf, windowOf } from '../time/window';
import { decodeState, encodeState } from './url-state';

const NO_WINDOW = { changes_start: undefined, changes_end: undefined };

/** The window that "What changed" is asked about. */
export function changesWindow(): TimeRange | undefined {
  const [start, end] = ['changes_start', 'changes_end'].map((name) =>
    parseDateTime(urlParam(name) ?? '', 'utc'),
  );
  return start !== undefined && end !== undefined && start < end ? { start, end } : undefined;
}

/** Asks in the Overview what changed in a window. The range goes back to what it was `before` a zoom. */
export function openChanges({ window, before }: { window: TimeRange; before?: TimeRange }): void {
  const { start, end } = rangeOf(windowOf(window));
  editUrl((params) => {
    const state = decodeState(params);
    if (before)
      encodeState({ ...state, timing: { ...state.timing, window: windowOf(before) } }, params);
    params.set('screen', 'overview');
    params.set('changes_start', formatWallClock(start, 'utc'));
    params.set('changes_end', formatWallClock(end, 'utc'));
  });
}

/** Shows every metric of a local database. */
export function showOverview({ db }: { db: string }): void {
  batch(() => {
    switchDatabase(db);
    goToScreen('overview', NO_WINDOW);
  });
}

export function closeChanges(): void {
  setUrlParams(NO_WINDOW);
}

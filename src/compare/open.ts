import { createSignal } from 'solid-js';
import { createPreference } from '../ui/preference';
import { editUrl } from '../ui/url';
import { decodeCompare, encodeCompare, type CompareState } from './state';

/** A list may be too long for a URL. */
export const [queryList, setQueryList] = createPreference('compare-queries', '');

/** Shows the Compare screen with these changes, as one step of the history. */
export function openInCompare(change: Partial<CompareState>): void {
  editUrl((params) => {
    params.set('screen', 'compare');
    encodeCompare({ ...decodeCompare(params), ...change }, params);
  });
}

export type QueryFiles = readonly { name: string; text: string }[];

/** Files that wait for the screen to take their queries. */
export const [queryFiles, setQueryFiles] = createSignal<QueryFiles>();

/** Makes the queries of dashboards and rule files the list. */
export function compareQueriesOf(files: QueryFiles): void {
  openInCompare({ mode: 'list' });
  setQueryFiles(files);
}

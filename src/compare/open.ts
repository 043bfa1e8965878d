import { createPreference } from '../ui/preference';
import { editUrl } from '../ui/url';
import { decodeCompare, encodeCompare, type CompareState } from './state';

/** A list of queries, a dashboard or a rule file. Any may be too long for a URL. */
export const [queryList, setQueryList] = createPreference('compare-queries', '');

/** Shows the Compare screen with these changes, as one step of the history. */
export function openInCompare(change: Partial<CompareState>): void {
  editUrl((params) => {
    params.set('screen', 'compare');
    encodeCompare({ ...decodeCompare(params), ...change }, params);
  });
}

import { editUrl } from '../ui/url';
import { decodeCompare, encodeCompare, type CompareState } from './state';

/** Shows the Compare screen with these changes, as one step of the history. */
export function openInCompare(change: Partial<CompareState>): void {
  editUrl((params) => {
    params.set('screen', 'compare');
    encodeCompare({ ...decodeCompare(params), ...change }, params);
  });
}

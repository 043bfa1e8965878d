import type { ExplorerState } from '../../query/page/state';
import { decodeState, encodeState } from '../../query/page/url-state';
import { createPreference } from '../../ui/preference';

/** Panels with their range and variables, kept as URL parameters: the one form that must last anyway. */
interface SavedSet {
  name: string;
  search: string;
}

const isSet = (set?: Partial<SavedSet>) =>
  typeof set?.name === 'string' && typeof set.search === 'string';

const [savedSets, setSavedSets] = createPreference<SavedSet[]>(
  'panels',
  [],
  (value) => Array.isArray(value) && value.every(isSet),
);

/** In order of name. */
export { savedSets };

const others = (name: string) => savedSets().filter((set) => set.name !== name);

/** Replaces a set of the same name. */
export function saveSet(name: string, state: ExplorerState): void {
  const params = new URLSearchParams();
  encodeState(state, params);
  const sets = [...others(name), { name, search: params.toString() }];
  setSavedSets(sets.sort((a, b) => a.name.localeCompare(b.name)));
}

export function deleteSet(name: string): void {
  setSavedSets(others(name));
}

export function stateOf({ search }: SavedSet): ExplorerState {
  return decodeState(new URLSearchParams(search));
}

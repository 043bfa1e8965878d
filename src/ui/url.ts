import { createSignal } from 'solid-js';

/** `push` makes a step that Back undoes; `replace` corrects the current one. */
export type HistoryMode = 'push' | 'replace';

const [search, setSearch] = createSignal(location.search);
addEventListener('popstate', () => setSearch(location.search));

/** The page's URL parameters, as a fresh copy. Reactive; follows Back and Forward. */
export function urlParams(): URLSearchParams {
  return new URLSearchParams(search());
}

/** One parameter. Reactive to the whole URL, so wrap it in a memo before costly work. */
export function urlParam(name: string): string | undefined {
  return urlParams().get(name) ?? undefined;
}

/** Edits the parameters in place. Those that `edit` leaves alone belong to other screens, and stay. */
export function editUrl(edit: (params: URLSearchParams) => void, mode: HistoryMode = 'push'): void {
  const params = new URLSearchParams(location.search);
  const before = params.toString();
  edit(params);
  if (params.toString() === before) return;
  const url = new URL(location.href);
  url.search = params.toString();
  if (mode === 'push') history.pushState(null, '', url);
  else history.replaceState(null, '', url);
  setSearch(location.search);
}

/** Sets parameters; an undefined value removes one. */
export function setUrlParams(values: Record<string, string | undefined>, mode?: HistoryMode): void {
  editUrl((params) => {
    for (const [name, value] of Object.entries(values)) {
      if (value === undefined) params.delete(name);
      else params.set(name, value);
    }
  }, mode);
}

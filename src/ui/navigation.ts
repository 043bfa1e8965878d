import { setUrlParams, urlParam, urlParams } from './url';

const HOME = 'explore';

export function currentScreenId(): string {
  return urlParam('screen') ?? HOME;
}

/** Shows a screen, setting its parameters in the same step of the history. */
export function goToScreen(id: string, values: Record<string, string | undefined> = {}): void {
  setUrlParams({ screen: id === HOME ? undefined : id, ...values });
}

/** A link to a screen that keeps the state of the others. */
export function screenHref(id: string): string {
  const params = urlParams();
  if (id === HOME) params.delete('screen');
  else params.set('screen', id);
  return `?${params}`;
}

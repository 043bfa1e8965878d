import { createComputed } from 'solid-js';
import { setUrlParams, urlParam } from './url';
import { isZone, preferZone, setLinkedZone, zone, type Zone } from './zone';

/** Shows times in the zone that the URL names, without changing the reader's own preference. */
export function followZoneInUrl(): void {
  createComputed(() => {
    const named = urlParam('tz');
    setLinkedZone(isZone(named) ? named : undefined);
  });
}

export function chooseZone(chosen: Zone): void {
  // The step that is left must name its zone too, or Back would show it in the new preference.
  setUrlParams({ tz: zone() }, 'replace');
  setUrlParams({ tz: chosen });
  preferZone(chosen);
}

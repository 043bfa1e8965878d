import { createSignal } from 'solid-js';

const CHECK_INTERVAL_MS = 3_600_000;

const [applyUpdate, setApplyUpdate] = createSignal<() => void>();
/** Set once a newer release has been downloaded. Calling it reloads this tab, and no other. */
export { applyUpdate };

/** Installs the service worker that keeps the app for use offline, and watches for its successor. */
export async function keepOffline(): Promise<void> {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  const workers = navigator.serviceWorker;
  // The page works without one, so a browser that forbids them is no cause for alarm.
  const registration = await workers.register('./sw.js').catch(() => undefined);
  if (!registration) return;

  const reload = () => location.reload();
  const offerWaiting = () => {
    const { waiting } = registration;
    if (!waiting || !workers.controller) return;
    setApplyUpdate(() => () => {
      workers.addEventListener('controllerchange', reload);
      waiting.postMessage({ type: 'SKIP_WAITING' });
    });
  };
  const watchInstall = () => registration.installing?.addEventListener('statechange', offerWaiting);
  registration.addEventListener('updatefound', watchInstall);
  watchInstall();
  offerWaiting();

  // When another tab took the update, all that is left for this one is to reload.
  let controlled = workers.controller !== null;
  workers.addEventListener('controllerchange', () => {
    if (controlled) setApplyUpdate(() => reload);
    controlled = true;
  });
  setInterval(() => registration.update().catch(() => undefined), CHECK_INTERVAL_MS);
}

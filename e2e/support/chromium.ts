import { chromium, type BrowserContext } from '@playwright/test';
import { locateChromium } from '../setup/programs.mjs';

/** The browser named by `FERULA_CHROMIUM`, or else the first Chromium or Chrome on PATH. */
export function findChromium(): string {
  const found = locateChromium();
  if (!found) throw new Error('Install Chromium or Chrome, or set FERULA_CHROMIUM to its path.');
  return found;
}

/** A browser whose profile lives in `folder`, so that its IndexedDB is on disk and outlasts it. */
export function launchProfile(folder: string, args: string[] = []): Promise<BrowserContext> {
  return chromium.launchPersistentContext(folder, { executablePath: findChromium(), args });
}

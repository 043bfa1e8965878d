import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type BrowserContext } from '@playwright/test';

const NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome.exe',
];
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

/** The browser named by `FERULA_CHROMIUM`, or else the first Chromium or Chrome on PATH. */
export function findChromium(): string {
  const { FERULA_CHROMIUM, PATH = '' } = process.env;
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((dir) => join(dir, name)));
  const found = (FERULA_CHROMIUM ? [FERULA_CHROMIUM] : [...onPath, MAC_CHROME]).find(existsSync);
  if (found) return found;
  throw new Error(
    FERULA_CHROMIUM
      ? `FERULA_CHROMIUM names ${FERULA_CHROMIUM}, which does not exist.`
      : 'Install Chromium or Chrome, or set FERULA_CHROMIUM to its path.',
  );
}

/** A browser whose profile lives in `folder`, so that its IndexedDB is on disk and outlasts it. */
export function launchProfile(folder: string, args: string[] = []): Promise<BrowserContext> {
  return chromium.launchPersistentContext(folder, { executablePath: findChromium(), args });
}

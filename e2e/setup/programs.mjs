import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const CHROMIUM_NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
];
const CHROME_INSTALLS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** The path of a program on PATH, or undefined. */
export function findProgram(name) {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, file))
    .find(existsSync);
}

/** The browser named by `FERULA_CHROMIUM`, or else the first Chromium or Chrome, or undefined. */
export function locateChromium() {
  const named = process.env.FERULA_CHROMIUM;
  if (!named)
    return CHROMIUM_NAMES.map(findProgram).find(Boolean) ?? CHROME_INSTALLS.find(existsSync);
  const found = existsSync(named) ? named : findProgram(named);
  if (!found) throw new Error(`FERULA_CHROMIUM names ${named}, which does not exist.`);
  return found;
}

/** The first Firefox on PATH, or undefined. */
export function locateFirefox() {
  return ['firefox-esr', 'firefox'].map(findProgram).find(Boolean);
}

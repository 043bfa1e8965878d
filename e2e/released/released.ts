import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The folder of what the release of format 1 wrote and answered. */
export const RELEASED = fileURLToPath(new URL('format-1/', import.meta.url));
export const START = 1_700_000_000;
export const EVERY_SAMPLE = '{__name__=~".+"}[1d]';

export const recorded = (name: string) => JSON.parse(readFileSync(RELEASED + name, 'utf8'));

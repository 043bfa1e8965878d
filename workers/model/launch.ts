import type { ImportOptions } from './import-report';

/** Where the page finds what the `ferula` command was started with. */
export const LAUNCH_PATH = '/ferula/launch.json';

export interface Launch {
  files: { name: string; size: number; modified: number; url: string; hasRanges: boolean }[];
  options: ImportOptions;
  /** Each server named by `--remote`, and the path on the page's origin that forwards to it. */
  remotes: { url: string; via: string }[];
  /** Set when the command scrapes. */
  scrape?: { db: string; retention?: number };
}

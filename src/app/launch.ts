import { LAUNCH_PATH, type Launch } from '../../workers/model/launch';
import { FEED_PATH } from '../../workers/model/scrape';
import { ServedFile } from '../../workers/model/served-file';
import { importQueue, showImported } from '../data/import/importing';
import { engine, persistence } from '../sources/engine';
import { addForwarded } from '../sources/servers/identity';
import { chooseServer } from '../sources/servers/source-url';
import { changeScrapePlan, scrapePlan } from '../sources/watching';
import { createPreference } from '../ui/preference';
import { setUrlParams, urlParam } from '../ui/url';

/** Which files the command offered last, and the import that came of them, or when that began. */
const [handled, setHandled] = createPreference<{
  offer?: string;
  importId?: string;
  began?: number;
}>('launch', {});

async function fetchLaunch(): Promise<Launch | undefined> {
  try {
    const response = await fetch(`.${LAUNCH_PATH}`, { cache: 'no-store' });
    return response.ok ? ((await response.json()) as Launch) : undefined;
  } catch {
    // The command has ended, and the page came from the service worker.
    return undefined;
  }
}

/**
 * Imports the command's files unless that has been done. Opening the command's own link again
 * brings back files whose import was removed; a reload does not.
 */
async function importOffered({ files, options }: Launch, byLink: boolean): Promise<void> {
  const offer = JSON.stringify([files, options]);
  const stored = await engine.imports().catch(() => []);
  if (handled().offer === offer && persistence()?.kind === 'disk') {
    const { importId, began } = handled();
    // A reload may have come before the import's end was noted, and before or after its commit.
    const earlier = stored.find(({ id, kind, created }) =>
      began === undefined ? id === importId : kind === 'files' && created >= began,
    );
    if (!byLink && (earlier || began === undefined)) return;
    if (earlier) return showImported(earlier.databases[0], earlier.id);
  }
  setHandled({ offer, began: Date.now() });
  const served = files.map(
    ({ name, size, url, hasRanges }) =>
      new ServedFile(name, size, new URL(url, location.href).href, hasRanges),
  );
  const ended = await importQueue.start(served, options).ended;
  setHandled({ offer, importId: ended.kind === 'done' ? ended.outcome.report?.id : undefined });
}

async function takeUpScrapes({ scrape, files }: Launch, byLink: boolean): Promise<void> {
  const feed = scrape && { url: new URL(`.${FEED_PATH}`, location.href).href, db: scrape.db };
  if (feed || scrapePlan().feed) changeScrapePlan({ feed });
  if (!scrape || !byLink) return;
  if (scrape.retention) changeScrapePlan({ retention: scrape.retention });
  if (files.length > 0) return;
  (await import('../data/watch/watches')).showWhenScraped(scrape.db, ({ watch }) => !watch);
}

/** Taken before any screen adds to the URL. */
const link = new URLSearchParams(location.search);

/** Opens the files that the page's own link names. */
export async function takeUpLink(): Promise<void> {
  if (link.get('open')) await (await import('../data/import/open-link')).openLink(link);
}

/** Takes up what the `ferula` command was started with. On any other host it makes no request. */
export async function takeUpLaunch(): Promise<void> {
  // The service worker's copy of the page may predate the command, and then lacks the tag.
  const byLink = urlParam('launch') !== undefined;
  if (!byLink && !document.querySelector('meta[name="ferula-launch"]')) return;
  setUrlParams({ launch: undefined }, 'replace');
  const launch = await fetchLaunch();
  if (!launch) return;
  await takeUpScrapes(launch, byLink);
  const server = addForwarded(launch.remotes).at(0);
  if (launch.files.length === 0) {
    if (byLink && server) chooseServer(server);
    return;
  }
  // A second tab waits here, and then finds the files imported.
  await navigator.locks.request('ferula-launch', () => importOffered(launch, byLink));
}

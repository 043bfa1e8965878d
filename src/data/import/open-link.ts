import { createEffect, createRoot } from 'solid-js';
import type { ImportSummary } from '../../../workers/model/catalog';
import { setArrival } from '../../query/page/open';
import { catalogSettled, currentRef, switchDatabase } from '../../sources/current';
import { engine } from '../../sources/engine';
import { formatTime } from '../../ui/format';
import { currentScreenId } from '../../ui/navigation';
import { createPreference } from '../../ui/preference';
import { setUrlParams } from '../../ui/url';
import { download, fileNameOf } from './download';
import { importQueue, openAsked, setLinkNotice, showImported } from './importing';

const REMEMBERED_LINKS = 50;

/** The addresses of each link that has been opened, and the import that came of it. Newest first. */
const [opened, setOpened] = createPreference<[link: string, importId: string][]>(
  'opened-links',
  [],
  (value) => Array.isArray(value) && value.every(Array.isArray),
);

/** Once the page shows another source, its URL no longer stands for the linked files. */
function keepInUrlWhile(databases: readonly string[]): void {
  createRoot((dispose) =>
    createEffect(() => {
      const ref = currentRef();
      if (ref.kind === 'local' && databases.includes(ref.db)) return;
      setUrlParams({ open: undefined }, 'replace');
      dispose();
    }),
  );
}

/** Fetches and opens what `?open=` names, unless that is stored already. `params` are the link's own. */
export async function openLink(params: URLSearchParams): Promise<void> {
  const addresses = params.getAll('open').filter(Boolean);
  const link = JSON.stringify(addresses);
  const name = addresses.map(fileNameOf).join(', ');
  const saysWhatToShow = [...params.keys()].some((key) => key !== 'open');

  async function show(db: string, importId?: string) {
    await catalogSettled();
    if (!saysWhatToShow) await showImported(db, importId);
    else {
      switchDatabase(db);
      if (currentScreenId() === 'explore') setArrival({ gently: true });
    }
    const stored = (await engine.imports()).find(({ id }) => id === importId);
    keepInUrlWhile(stored?.databases ?? [db]);
  }

  async function fetchAndOpen(earlier?: ImportSummary) {
    setLinkNotice(undefined);
    const report = earlier && (await engine.importReport(earlier.id));
    const options = { ...report?.options, replace: earlier?.id };
    const source = { name, fetch: download.bind(null, addresses) };
    await importQueue.start(source, options, async (...asked) => {
      const outcome = await openAsked(...asked, show);
      const others = opened()
        .filter(([other]) => other !== link)
        .slice(0, REMEMBERED_LINKS);
      if (outcome.report) setOpened([[link, outcome.report.id], ...others]);
      return outcome;
    }).ended;
  }

  async function takeUp() {
    const [, importId] = opened().find(([other]) => other === link) ?? [];
    const earlier = (await engine.imports().catch(() => [])).find(({ id }) => id === importId);
    if (!earlier) return fetchAndOpen();
    const ref = currentRef();
    const current = earlier.databases.find((db) => ref.kind === 'local' && db === ref.db);
    await show(current ?? earlier.databases[0], earlier.id);
    setLinkNotice({
      text: `Showing ${name} as it was fetched at ${formatTime(earlier.created - (earlier.created % 1000))}.`,
      action: { label: 'Fetch again', run: () => void fetchAndOpen(earlier) },
    });
  }

  // A second tab waits here, and then finds the files imported. Plain HTTP has no locks.
  const { locks } = navigator as Partial<Navigator>;
  await (locks?.request(`ferula-open-${link}`, takeUp) ?? takeUp());
}

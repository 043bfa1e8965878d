import { retype } from '../../support/app';
import { loadApp } from '../contestants/app';
import { median } from '../contestants/contestant';
import { graphPainted, longestTask } from '../contestants/page-timing';
import { duration, printTable, task } from '../table';
import { fleet } from '../workloads/fleet';

const RELOADS = 5;
const FIVE_HUNDRED_SERIES = 'rate(http_request_duration_seconds_bucket{host=~"host-00[0-4]."}[5m])';

/** How the page feels with the fleet stored. */
export async function racePage(): Promise<void> {
  const workload = fleet();
  const app = await loadApp(workload);
  const { page } = app;
  const link = new URL(app.url);
  const end = new Date(workload.window(0).end).toISOString().slice(0, 19).replace('T', ' ');
  link.search = `${new URLSearchParams({
    'g0.expr': workload.queries['sum by (rate)'],
    'g0.tab': 'graph',
    'g0.range_input': '5h',
    'g0.end_input': end,
  })}`;

  const loads: number[] = [];
  await page.goto(link.href);
  for (let i = 0; i < RELOADS; i++) {
    await page.reload({ waitUntil: 'commit' });
    loads.push(await graphPainted(page));
  }

  await retype(page.getByRole('textbox', { name: /query/i }).first(), FIVE_HUNDRED_SERIES);
  const drawing = await longestTask(page, async () => {
    await page.keyboard.press('Enter');
    await page.getByText('500 series').first().waitFor();
    await graphPainted(page);
  });
  await app.stop();

  printTable([
    ['The page', 'Ferula'],
    ['reload to first graph', duration(median(loads))],
    ['longest task during the import', task(app.longestImportTask)],
    ['longest task in drawing 500 series', task(drawing.longest)],
  ]);
}

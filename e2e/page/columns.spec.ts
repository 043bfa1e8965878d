import { button } from '../explorer/explorer';
import { dropFiles, notices, openApp, queryValues } from '../support/app';
import { expect, test } from '../support/fixtures';
import { expectAccessible, screenshots } from '../support/looks';

const queues = (depth: number) =>
  [
    'time,shard,depth,memory,note',
    `2022-05-17 17:30:00,1,${depth},512MiB,<b>calm</b>`,
    `2022-05-17 17:30:00,2,${depth + 1},1.5GiB,<b>calm</b>`,
    `2022-05-17 17:31:00,1,${depth + 2},640MiB,<b>calm</b>`,
    `2022-05-17 17:31:00,2,${depth + 3},1GiB,<b>calm</b>`,
  ].join('\n');

test('lets the user say what columns, zone and files are, and imports again', async ({ page }) => {
  await openApp(page);
  await dropFiles(page, { 'east.csv': queues(10), 'west.csv': queues(20) });
  await button(notices(page), 'Report').click();
  const report = page.getByRole('dialog');
  const preview = report.getByRole('figure', { name: 'Preview' });
  await expect(report).toContainText('The column "shard" would tell them apart');
  await expect(preview.getByRole('deletion').first()).toBeVisible();
  await expectAccessible(page);
  await screenshots(page, 'import-remedies');

  await report.getByLabel('Read time as').selectOption('Ignored');
  await expect(button(report, 'Import again')).toBeDisabled();
  await report.getByLabel('Read time as').selectOption('Time');
  await report.getByLabel('Read note as').selectOption('Ignored');
  await report.getByLabel('Read shard as').selectOption('Label');
  await expect(preview).toContainText('depth{shard="2"}');
  await expect(preview.getByRole('deletion')).toHaveCount(0);
  await preview.scrollIntoViewIfNeeded();
  await screenshots(page, 'import-columns');
  await report.getByLabel('Zone of times').selectOption('Asia/Tokyo');
  await button(report, 'Label by file').click();

  await expect(notices(page)).toContainText('8 series');
  const time = Date.parse('2022-05-17T08:30:00Z');
  const found = await queryValues(page, { query: 'sort(depth{shard="2",note=""})', time });
  expect(found.flatMap(({ values }) => values)).toEqual([11, 21]);
  const west = await queryValues(page, { query: 'sum(depth{file="west.csv"})', time });
  expect(west.flatMap(({ values }) => values)).toEqual([41]);
});

test('offers a column that counts up as the time of a table that has none', async ({ page }) => {
  await openApp(page);
  await dropFiles(page, { 'run.csv': 'loss,step\n0.5,10\n0.25,20\n' });
  await button(notices(page), 'Use “step” as the time').click();
  await expect(notices(page)).toContainText('Imported run.csv');
  const [{ values }] = await queryValues(page, { query: 'loss', time: 20_000 });
  expect(values).toEqual([0.25]);
});

import { addServer } from '../remote/page';
import { startFerula, temporaryFolder } from '../servers';
import { openApp, writeFiles } from '../support/app';
import { expect, test } from '../support/fixtures';

test('an allowed page uses the server as a remote, and another cannot write to it', async ({
  page,
  site,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 40\d/);
  const [file] = await writeFiles({ 'tank.lp': 'tank,id=a level=42.5 1700000000' });
  const server = await startFerula([
    'serve',
    file,
    '--data',
    temporaryFolder(),
    '--allow-origin',
    site.url,
  ]);

  // The same site under another name is another origin. A request like this needs no preflight.
  await openApp(page, site.url.replace('127.0.0.1', 'localhost'));
  const write = { method: 'POST', mode: 'no-cors', body: 'tank,id=a level=0 1700000000' } as const;
  await page.evaluate(async ([url, write]) => void (await fetch(url, write)), [
    `${server.url}/write`,
    write,
  ] as const);

  await openApp(page, '?g0.expr=tank_level&g0.tab=table&g0.end_input=2023-11-14+22:13:20');
  await addServer(page, server.url);
  await expect(page.getByText('42.5', { exact: true })).toBeVisible();
  await server.stop();
});

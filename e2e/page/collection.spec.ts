import { dropFiles, openApp, queryValues } from '../support/app';
import { findChromium } from '../support/chromium';
import { expect, test } from '../support/fixtures';

test.use({ launchOptions: { executablePath: findChromium(), args: ['--js-flags=--expose-gc'] } });

test('an import ends though garbage is collected while it waits for the file', async ({ page }) => {
  await openApp(page);
  await page.workers()[0].evaluate('setInterval(gc, 5)');
  const lines = Array.from({ length: 200_000 }, (_, i) => `m,host=a v=${i} ${1_700_000_000 + i}`);
  await dropFiles(page, { 'long.lp': lines.join('\n') });
  const request = { query: 'count_over_time(m_v[1w])', time: 1_700_200_000_000 };
  await expect.poll(() => queryValues(page, request)).toMatchObject([{ values: [200_000] }]);
});

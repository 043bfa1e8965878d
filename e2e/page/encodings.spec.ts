import { SAVED_FORMS, SAVED_ROWS } from '../../workers/ingest/testing/saved-forms';
import { openApp, queryValues } from '../support/app';
import { expect, test } from '../support/fixtures';

test('reads every encoding, and gzip, as the clean file', async ({ page }) => {
  await openApp(page);
  const { metric, labels, values } = SAVED_ROWS;
  for (const [db, encoding, bytes] of SAVED_FORMS) {
    const { files } = await page.evaluate(
      ([db, bytes]) => window.ferula.importFile(new File([Uint8Array.from(bytes)], db), { db }),
      [db, [...bytes]] as const,
    );
    expect(files, db).toMatchObject([{ encoding, badLineCount: 0 }]);
    const query = '{__name__=~".+"}[5m]';
    expect(await queryValues(page, { query, time: 1_650_000_060_000, db }), db).toEqual([
      { labels: { __name__: metric, ...labels }, values },
    ]);
  }
});

import { retype } from '../support/app';
import { expect, test } from '../support/fixtures';
import { screenshots } from '../support/looks';
import { button, choose, drawn, linesAt, near, openWith, param, run } from './explorer';

test('a second query is drawn against an axis of its own, and kept in the URL', async ({
  page,
}) => {
  await openWith(page);
  await run(page, 'vector(4)');
  await choose(page, 'Add a query on the right axis');
  await retype(page.getByRole('textbox', { name: 'Right axis' }), 'vector(2e6)');
  await page.keyboard.press('Control+Enter');
  await expect.poll(() => param(page, 'g0.right_expr')).toBe('vector(2e6)');

  await page.reload();
  await expect(page.getByRole('row', { name: 'vector(2e6) (right axis)' })).toContainText('2M');
  // On one axis, the first line would lie on the bottom.
  expect((await linesAt(await drawn(page, 'Graph of 2 series'), 0.5)).slice(-1)).toEqual(near(0.8));
  await screenshots(page, 'right-axis');

  await button(page, 'Remove the right axis').click();
  await drawn(page, 'Graph of 1 series');
  expect(param(page, 'g0.right_expr')).toBeNull();
});

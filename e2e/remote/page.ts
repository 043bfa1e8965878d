import { expect, type Locator, type Page } from '@playwright/test';
import { END, START } from './counters';

export const nameOf = ({ url }: { url: string }): string => new URL(url).host;

/** Opens the dialog for a new server, and fills in its URL. */
export async function startAdding(page: Page, url: string): Promise<Locator> {
  await page.getByRole('button', { name: /^Source/ }).click();
  await page.getByRole('button', { name: 'Add a server…' }).first().click();
  const dialog = page.getByRole('dialog', { name: 'Add a server' });
  await dialog.getByLabel('URL').fill(url);
  return dialog;
}

export async function addServer(page: Page, url: string): Promise<void> {
  const dialog = await startAdding(page, url);
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(dialog).toBeHidden();
}

/** A link to the Compare screen for the whole of `counters`, a step a minute. */
export function compareLink(query: string): string {
  return `?${new URLSearchParams({
    screen: 'compare',
    'compare.expr': query,
    'compare.range_input': String((END - START) / 1000),
    'compare.end_input': new Date(END).toISOString(),
    'compare.step_input': '1m',
  })}`;
}

export const verdictOn = (page: Page): Locator => page.getByRole('region', { name: 'Verdict' });

/** Opens the Pull or the Push dialog. */
export async function openTransfer(page: Page, verb: 'Pull' | 'Push'): Promise<Locator> {
  await page.getByRole('button', { name: `${verb}…` }).click();
  return page.getByRole('dialog', { name: new RegExp(`^${verb} `) });
}

export async function push(page: Page, dialog: Locator): Promise<void> {
  await dialog.getByRole('button', { name: 'Push', exact: true }).click();
  const question = page.getByRole('dialog', { name: /^Write to/ });
  await expect(question).toContainText('1,443 samples of 3 series');
  await question.getByRole('button', { name: 'Write' }).click();
}

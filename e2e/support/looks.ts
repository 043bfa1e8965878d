import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

const THEMES = ['light', 'dark'] as const;
const SIZES = [
  { width: 400, height: 800 },
  { width: 1440, height: 900 },
];

async function useTheme(page: Page, colorScheme: (typeof THEMES)[number]): Promise<void> {
  await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
  await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))));
}

/** Fails on any serious or critical violation that axe finds, in either theme. */
export async function expectAccessible(page: Page): Promise<void> {
  for (const theme of THEMES) {
    await useTheme(page, theme);
    const { violations } = await new AxeBuilder({ page })
      .setLegacyMode()
      .options({ resultTypes: ['violations'], preload: false })
      .analyze();
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
      );
    expect(serious, `axe, ${theme} theme`).toEqual([]);
  }
  await useTheme(page, 'light');
}

/** When `FERULA_SCREENSHOTS` names a folder, saves the page there, narrow and wide, light and dark. */
export async function screenshots(page: Page, name: string): Promise<void> {
  const folder = process.env.FERULA_SCREENSHOTS;
  if (!folder) return;
  const original = page.viewportSize();
  for (const size of SIZES) {
    await page.setViewportSize(size);
    for (const theme of THEMES) {
      await useTheme(page, theme);
      await page.screenshot({ path: join(folder, `${name}-${size.width}-${theme}.png`) });
    }
  }
  if (original) await page.setViewportSize(original);
  await useTheme(page, 'light');
}

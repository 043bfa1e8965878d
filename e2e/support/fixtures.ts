import { test as base, expect } from '@playwright/test';
import { serveSite, type Site } from './site';

interface Fixtures {
  /** The path that the app is served under. */
  sitePath: string;
  site: Site;
  /** Console errors that the test causes on purpose: `expectedErrors.push(/refused/)`. */
  expectedErrors: RegExp[];
}

/** Every test gets its own static host, and fails on a console error or an uncaught exception. */
export const test = base.extend<Fixtures>({
  sitePath: ['/', { option: true }],

  site: async ({ sitePath }, use) => {
    const site = await serveSite(sitePath);
    await use(site);
    await site.close();
  },

  baseURL: ({ site }, use) => use(site.url),

  expectedErrors: [
    async ({ context }, use) => {
      const errors: string[] = [];
      const expected: RegExp[] = [];
      context.on('weberror', (failure) => errors.push(String(failure.error())));
      context.on('console', (message) => {
        if (message.type() === 'error') errors.push(`${message.text()} ${message.location().url}`);
      });
      await use(expected);
      const unexpected = errors.filter((text) => !expected.some((pattern) => pattern.test(text)));
      expect(unexpected, 'errors in the console').toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };

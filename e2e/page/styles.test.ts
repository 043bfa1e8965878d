import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

/** A selector that is one class and nothing else. */
const BARE_CLASS = /^\s*\.([\w-]+)(?:,| \{)$/gm;

// A screen's style sheet stays in the page after the screen is left.
test('no class is defined by two style sheets', () => {
  const sheets = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((path) =>
    path.endsWith('.css'),
  );
  const classes = sheets.flatMap((path) => {
    const matches = readFileSync(join('src', path), 'utf8').matchAll(BARE_CLASS);
    return [...new Set(Array.from(matches, ([, name]) => name))];
  });
  expect(classes).toContain('card');
  expect(classes.filter((name, i) => classes.indexOf(name) !== i)).toEqual([]);
});

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, installPackages, npm, ROOT, script } from './project.mjs';
import { describeMissing, installTools } from './tools.mjs';

/** The end-to-end test files, parted by whether they need one of the missing tools. */
function partTests(missing) {
  const files = readdirSync(join(ROOT, 'e2e'), { recursive: true })
    .filter((file) => /\.(test|spec)\.ts$/.test(file))
    .map((file) => `e2e/${file.replaceAll('\\', '/')}`);
  const skipped = files.filter((file) => {
    const text = readFileSync(join(ROOT, file), 'utf8');
    return missing.some(({ usedBy }) => usedBy.test(file) || usedBy.test(text));
  });
  const specs = files.filter((file) => file.endsWith('.spec.ts') && !skipped.includes(file));
  return { skipped, specs };
}

await script(() => {
  installPackages();
  const missing = installTools();
  if (missing.length > 0 && process.env.CI === 'true') throw new Error(describeMissing(missing));
  const { skipped, specs } = partTests(missing);
  build();

  const steps = {
    'ESLint and Prettier': ['lint'],
    Types: ['types'],
    Vitest: ['test:unit', '--', ...skipped.map((file) => `--exclude=${file}`)],
    ...(specs.length > 0 && { Playwright: ['test:browser', '--', ...specs] }),
  };
  const outcomes = Object.entries(steps).map(([name, args]) => {
    console.log(`\n== ${name}`);
    const start = Date.now();
    const passed = npm(['run', '--silent', ...args], process.stdout);
    if (!passed) process.exitCode = 1;
    return `${passed ? 'ok    ' : 'FAILED'}  ${name} (${Math.round((Date.now() - start) / 1000)} s)`;
  });
  console.log(`\n${outcomes.join('\n')}`);
  if (missing.length > 0)
    console.log(`\nNot run: ${skipped.join(', ')}\n${describeMissing(missing)}`);
});

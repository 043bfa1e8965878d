import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, installPackages, npm, ROOT, script } from '../../src/cli/setup/project.mjs';
import { describeMissing, provideTools } from './tools.mjs';

/** The test files, parted by whether they need one of the missing tools. */
function partTests(missing) {
  const files = ['e2e', 'src', 'workers']
    .flatMap((top) =>
      readdirSync(join(ROOT, top), { recursive: true }).map((file) => `${top}/${file}`),
    )
    .filter((file) => /\.(test|spec)\.ts$/.test(file))
    .map((file) => file.replaceAll('\\', '/'));
  const skipped = files.filter((file) => {
    const text = readFileSync(join(ROOT, file), 'utf8');
    return missing.some(({ usedBy }) => usedBy.test(file) || usedBy.test(text));
  });
  const specs = files.filter((file) => file.endsWith('.spec.ts') && !skipped.includes(file));
  return { skipped, specs };
}

/** Runs one of the package's scripts, and gives its line of the summary. */
async function step(name, args, output) {
  const start = Date.now();
  if (output) console.log(`\n== ${name}`);
  const { passed, printed } = await npm(['run', '--silent', ...args], output);
  if (!passed) process.exitCode = 1;
  const seconds = Math.round((Date.now() - start) / 1000);
  const line = `${passed ? 'ok    ' : 'FAILED'}  ${name} (${seconds} s)`;
  return printed ? `${line}\n${printed}` : line;
}

await script(async () => {
  await installPackages();
  const missing = provideTools();
  if (missing.length > 0 && process.env.CI === 'true') throw new Error(describeMissing(missing));
  const { skipped, specs } = partTests(missing);

  // Each of these keeps only one core busy, so they run beside the build and the unit tests.
  const checks = [step('ESLint and Prettier', ['lint']), step('Types', ['types'])];
  await build();
  const excluded = skipped.map((file) => `--exclude=${file}`);
  const unit = await step('Vitest', ['test:unit', '--', ...excluded], process.stdout);
  const summary = [...(await Promise.all(checks)), unit];
  if (specs.length > 0) {
    summary.push(await step('Playwright', ['test:browser', '--', ...specs], process.stdout));
  }

  console.log(`\n${summary.join('\n')}`);
  if (missing.length > 0) {
    console.log(`\nNot run: ${skipped.join(', ')}\n${describeMissing(missing)}`);
  }
});

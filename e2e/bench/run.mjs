import { fileURLToPath } from 'node:url';
import { build, installPackages, script } from '../../src/cli/setup/project.mjs';
import { describeMissing, provideTools } from '../setup/tools.mjs';

await script(async () => {
  await installPackages();
  const missing = provideTools();
  if (missing.length > 0) throw new Error(describeMissing(missing));
  await build();
  // Node 20 cannot run TypeScript by itself.
  const { runnerImport } = await import('vite');
  await runnerImport(fileURLToPath(new URL('main.ts', import.meta.url)), { configFile: false });
});
// A race that failed leaves its servers running; ending the process ends them.
process.exit();

import { build, installPackages, script } from './project.mjs';

await script(async () => {
  await installPackages();
  await build();
  // npm moves to the project's folder, but file names are relative to where it was typed.
  process.chdir(process.env.INIT_CWD ?? '.');
  await import('../../../dist/cli/ferula.js');
});

// npm runs this before it packs the project, and when it installs the project from Git.
import { build, installPackages, script } from './project.mjs';

await script(async () => {
  await installPackages();
  await build();
});

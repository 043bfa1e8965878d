import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin, Rolldown } from 'vite';

const PACKAGE_FOLDER = /^[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/;

/**
 * Writes `licenses.txt` with the licence of every package in a build. Vite's own `build.license`
 * does not see the worker's. `others` are packages that a later tool puts in the output.
 */
export function credits(others: readonly string[] = []): { worker: Plugin; main: Plugin } {
  const folders = new Set(others.map((name) => join('node_modules', name)));
  const collect = (bundle: Rolldown.OutputBundle) => {
    const modules = Object.values(bundle).flatMap((file) =>
      'moduleIds' in file ? file.moduleIds : [],
    );
    for (const id of modules) {
      const folder = PACKAGE_FOLDER.exec(id)?.[0];
      if (folder) folders.add(folder);
    }
  };
  return {
    worker: { name: 'credits', generateBundle: (_, bundle) => collect(bundle) },
    main: {
      name: 'credits',
      generateBundle(_, bundle) {
        collect(bundle);
        const parts = ['Ferula includes these packages.', ...[...folders].map(credit).sort()];
        const source = `${parts.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
        this.emitFile({ type: 'asset', fileName: 'licenses.txt', source });
      },
    },
  };
}

function credit(folder: string): string {
  const read = (file: string) => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  return [`${name} ${version} (${license})`, ...files.map(read)].join('\n\n');
}

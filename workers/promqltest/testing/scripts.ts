import { readdirSync, readFileSync } from 'node:fs';

const ROOT = new URL('../../promql/scripts/', import.meta.url);

/** Each folder of scripts but `common` is named for the dialect that they hold in. */
export const VERSIONS = readdirSync(ROOT).filter((folder) => folder !== 'common');

export function scriptsFor(version: string): { name: string; text: string }[] {
  return ['common', version]
    .flatMap((folder) => readdirSync(new URL(folder, ROOT)).map((file) => `${folder}/${file}`))
    .map((name) => ({ name, text: readFileSync(new URL(name, ROOT), 'utf8') }));
}

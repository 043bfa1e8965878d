import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../servers';

export interface Row {
  measurement: string;
  tags: Record<string, string>;
  /** Values as line protocol spells them, so an integer ends in `i`. */
  fields: [name: string, value: string][];
  /** In milliseconds. */
  time: number;
}

/** Gives the same rows on every call. */
export type Rows = () => Iterable<Row>;

/** `FERULA_BENCH_DATA` names a folder that keeps the generated files from run to run. */
const folder = process.env.FERULA_BENCH_DATA ?? temporaryFolder();

export function lineProtocolFile(name: string, rows: Rows): string {
  const spellTags = onceEach((tags) => Object.entries(tags).map(([key, text]) => `${key}=${text}`));
  return generate(`${name}.lp`, rows, '', ({ measurement, tags, fields, time }) => {
    const values = fields.map(([field, value]) => `${field}=${value}`);
    return `${measurement},${spellTags(tags)} ${values} ${time}000000\n`;
  });
}

/** The same samples under the names that PromQL gives them, for `promtool`. */
export function openMetricsFile(name: string, rows: Rows): string {
  const spell = onceEach((tags) => Object.entries(tags).map(([key, text]) => `${key}="${text}"`));
  return generate(`${name}.om`, rows, '# EOF\n', ({ measurement, tags, fields, time }) =>
    fields
      .map(
        ([field, text]) =>
          `${field === 'value' ? measurement : `${measurement}_${field}`}{${spell(tags)}} ${parseFloat(text)} ${time / 1000}\n`,
      )
      .join(''),
  );
}

/** Rows of one series share their tags, which then need spelling only once. */
function onceEach(spell: (tags: Row['tags']) => string[]) {
  const spelled = new WeakMap<Row['tags'], string>();
  return (tags: Row['tags']) => {
    if (!spelled.has(tags)) spelled.set(tags, spell(tags).join());
    return spelled.get(tags);
  };
}

function generate(name: string, rows: Rows, ending: string, spell: (row: Row) => string): string {
  return keptFile(name, (path) => {
    const file = openSync(path, 'w');
    let text = '';
    for (const row of rows()) {
      text += spell(row);
      if (text.length < 65_536) continue;
      writeSync(file, text);
      text = '';
    }
    writeSync(file, text + ending);
    closeSync(file);
  });
}

/** The path of a generated file, which `make` writes unless an earlier run has. */
export function keptFile(name: string, make: (path: string) => void): string {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  make(`${path}.partial`);
  renameSync(`${path}.partial`, path);
  return path;
}

import { createEngine, type Engine } from '../../workers/engine/engine';
import { fileOfBytes } from '../../workers/ingest/open/seekable';
import type { ImportOptions, InputFile } from '../../workers/model/import-report';
import { fileWarnings } from '../../workers/model/import-sentences';
import { formatLabels } from '../../workers/model/labels';
import type { Result } from '../../workers/model/result';
import { createMemoryStore } from '../../workers/persist/memory';

export const given = (bytes: Uint8Array, name = 'bundle'): InputFile[] => [
  fileOfBytes(name, new Uint8Array(bytes)),
];

/** Every sample of a range selector's answer: `up{job="a"} 1 @1700000000000`. */
export function linesOf({ series }: Result): string[] {
  const lines = series.flatMap(({ labels, times, values, histograms = [] }) => [
    ...Array.from(times, (time, i) => `${formatLabels(labels)} ${values[i]} @${time}`),
    ...histograms.map(({ time, count, sum, buckets }) => {
      // A server's bounds come from a table, and may differ in the last digit.
      const counts = buckets.map(({ upper, count }) => `${upper.toPrecision(12)}:${count}`);
      return `${formatLabels(labels)} count:${count} sum:${sum} ${counts} @${time}`;
    }),
  ]);
  return lines.sort();
}

export const EVERYTHING = { query: '{__name__=~".+"}[70y]', time: Date.UTC(2038, 0) };

export const linesIn = async (engine: Engine, db: string) =>
  linesOf(await engine.query({ kind: 'local', db }, EVERYTHING));

/** Opens files in a new engine. */
export async function open(files: InputFile[], options?: ImportOptions) {
  const engine = await createEngine(createMemoryStore());
  const opened = await engine.openFiles(files, options);
  const { report } = opened;
  return {
    ...opened,
    engine,
    lines: await linesIn(engine, report?.db ?? 'prom'),
    warnings: report?.files.flatMap(fileWarnings) ?? [],
    notes: report?.files.flatMap(({ notes = [] }) => notes) ?? [],
  };
}

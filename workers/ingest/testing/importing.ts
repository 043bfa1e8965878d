import { importing } from '../../engine/imports';
import type { ImportOptions, InputFile } from '../../model/import-report';
import { formatLabels } from '../../model/labels';
import { formatValue } from '../../model/numbers';
import { Pacer } from '../../model/task';
import { ALL_TIME } from '../../model/time';
import { createMemoryStore } from '../../persist/memory';
import { Store } from '../../store/store';
import { formatHistogram } from '../series-notation/histogram-literal';

type Content = string | Uint8Array;

/** A file that arrives in chunks, cut at the given offsets. */
export function fileOf(content: Content, name = 'data', cuts: readonly number[] = []): InputFile {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const bounds = [0, ...cuts.toSorted((a, b) => a - b), bytes.length];
  const stream = () =>
    new ReadableStream<Uint8Array>({
      start(controller) {
        bounds.slice(1).forEach((end, i) => controller.enqueue(bytes.slice(bounds[i], end)));
        controller.close();
      },
    });
  return { name, size: bytes.length, stream };
}

export async function openStore() {
  const store = await Store.open(createMemoryStore());
  return { store, ...importing({ store }) };
}

/** Every sample as PromQL sees it, in label order: `up{job="a"} 1 @1700000000000`. */
export async function samplesIn(store: Store, db: string): Promise<string[]> {
  const set = await store.read((data) => data.reader(db).select([], ALL_TIME, new Pacer()));
  return Array.from({ length: set.count }, (_, series) => {
    const name = formatLabels(set.labels(series));
    const { times, values, stale, histograms } = set.samples(series);
    return Array.from(times, (time, i) => {
      const histogram = histograms?.[i];
      const value = histogram ? formatHistogram(histogram) : formatValue(values[i]);
      return `${name} ${stale?.[i] ? 'stale' : value} @${time}`;
    });
  }).flat();
}

/** The values of each series, in order of time. */
export function valuesOf(samples: readonly string[]): Record<string, number[]> {
  const values: Record<string, number[]> = {};
  for (const sample of samples) {
    const [, series, value] = /^(.*) (\S+) @\S+$/s.exec(sample) ?? [];
    (values[series] ??= []).push(Number(value.replace('Inf', 'Infinity')));
  }
  return values;
}

/** Imports one file into a new store. The import's own time is spelled `@now`. */
export async function importOne(content: Content | InputFile, options: ImportOptions = {}) {
  const { store, importFiles } = await openStore();
  const isFile = typeof content === 'object' && 'stream' in content;
  const report = await importFiles([isFile ? content : fileOf(content)], options);
  const samples = await samplesIn(store, report.db);
  const [file] = report.files;
  return {
    store,
    report,
    file,
    samples: samples.map((sample) => sample.replace(`@${report.time}`, '@now')),
    notices: Object.fromEntries(file.notices.map(({ kind, count }) => [kind, count])),
  };
}

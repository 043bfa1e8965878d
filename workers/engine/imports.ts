import { nameOf, type Dumps, type Selection } from '../ingest/open/dumps';
import type { LineWrite } from '../ingest/write-lines';
import type { ImportOptions, ImportReport, InputFile, WriteReport } from '../model/import-report';
import { labelValue } from '../model/labels';
import type { RawSeries } from '../model/scan';
import type { MetricMetadata } from '../model/source';
import type { Task } from '../model/task';
import { dialectOf } from '../promql/dialect';
import { compileMatchers } from '../promql/syntax/matchers';
import { parseSelector } from '../promql/syntax/parse';
import type { EngineContext } from './context';

interface SeriesWrite {
  db: string;
  series: readonly RawSeries[];
  metadata?: readonly MetricMetadata[];
}

/** The ways that data comes in. Each is one commit: queries see all of it or none. */
export function importing({ store }: Pick<EngineContext, 'store'>) {
  return {
    /** Stores text files as one import. Fails, storing nothing, when none of them has a row. */
    importFiles(files: readonly InputFile[], options: ImportOptions = {}, task: Task = {}) {
      const name = nameOf(files.map((file) => file.name));
      const dumps = files.map((file) => ({ file }));
      return importDumps(store, { name, dumps, unrelated: [] }, options, task);
    },

    /** Only imports of files have one. */
    importReport: (id: string) => store.read((snapshot) => snapshot.report<ImportReport>(id)),

    /** Adds line protocol to the database's running import. */
    async writeLines(write: LineWrite, task: Task = {}): Promise<WriteReport> {
      const { writeLines } = await import('../ingest/write-lines');
      return writeLines(store, write, task);
    },

    /** Adds PromQL-shaped data to the database's running import. */
    writeSeries: ({ db, ...write }: SeriesWrite, task: Task = {}): Promise<void> =>
      store.append({ db }, write, task.signal),
  };
}

export async function importDumps(
  store: EngineContext['store'],
  dumps: Dumps,
  { replace, ...options }: ImportOptions,
  task: Task,
): Promise<ImportReport> {
  const { FileImport } = await import('../ingest/file-import');
  const { name } = dumps;
  return store.write(async (tx) => {
    const started = performance.now();
    if (replace !== undefined) tx.removeImport(replace);
    const writer = tx.beginImport({ kind: 'files', name });
    const reading = new FileImport(writer, options, task);
    const summary = await reading.read(dumps, selectionOf(options));
    const totals = await writer.totals();
    const report: ImportReport = {
      id: writer.id,
      name,
      options,
      ...summary,
      ...totals,
      overwrites: totals.overwrites.map((overwrite) => reading.locate(overwrite)),
      milliseconds: performance.now() - started,
    };
    writer.attach(report);
    return report;
  }, task.signal);
}

export function selectionOf({
  start = -Infinity,
  end = Infinity,
  match = [],
}: ImportOptions): Selection {
  const dialect = dialectOf(undefined);
  const selectors = match.map((text) => compileMatchers(parseSelector(text, dialect), dialect));
  return {
    range: { start, end },
    isWanted: (labels) =>
      selectors.length === 0 ||
      selectors.some((all) => all.every((one) => one.matches(labelValue(labels, one.name)))),
    isAll: selectors.length === 0 && start === -Infinity && end === Infinity,
  };
}

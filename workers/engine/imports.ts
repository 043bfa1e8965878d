import type { LineWrite } from '../ingest/write-lines';
import { plural } from '../model/counts';
import type { ImportOptions, ImportReport, InputFile, WriteReport } from '../model/import-report';
import type { RawSeries } from '../model/scan';
import type { MetricMetadata } from '../model/source';
import type { Task } from '../model/task';
import type { EngineContext } from './context';

interface SeriesWrite {
  db: string;
  series: readonly RawSeries[];
  metadata?: readonly MetricMetadata[];
}

/** The ways that data comes in. Each is one commit: queries see all of it or none. */
export function importing({ store }: Pick<EngineContext, 'store'>) {
  return {
    /** Stores the files as one import. Fails, storing nothing, when none of them has a row. */
    async importFiles(
      files: readonly InputFile[],
      { replace, ...options }: ImportOptions = {},
      task: Task = {},
    ): Promise<ImportReport> {
      const { FileImport } = await import('../ingest/file-import');
      return store.write(async (tx) => {
        const started = performance.now();
        if (replace !== undefined) tx.removeImport(replace);
        const name = nameOf(files);
        const writer = tx.beginImport({ kind: 'files', name });
        const reading = new FileImport(writer, options, task);
        const summary = await reading.read(files);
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

function nameOf(files: readonly InputFile[]): string {
  const first = files.at(0)?.name ?? '';
  return files.length > 1 ? `${first} and ${plural(files.length - 1, 'more file')}` : first;
}

import type { Overwrite } from '../model/catalog';
import { FerulaError } from '../model/errors';
import type { FileReport, ImportOptions, ImportReport, InputFile } from '../model/import-report';
import type { RowBatch } from '../model/rows';
import { DEFAULT_DATABASE, type MetricMetadata } from '../model/source';
import { Pacer, throwIfCanceled, type Progress, type Task } from '../model/task';
import { Batcher } from './batcher';
import { labelByFile } from './file-label';
import { FileLog } from './file-log';
import { checkOptions } from './options';
import { readFile } from './read-file';
import { SeriesWriter, type RowSink } from './series-writer';
import { TableLog } from './table/table-log';
import { TextSource } from './text/source';

const PROGRESS_INTERVAL_MS = 50;
const LISTED_REFUSALS = 5;

/** The part of a report that is known without the store. */
type ReadSummary = Pick<ImportReport, 'db' | 'databases' | 'time' | 'bytes' | 'span' | 'files'> &
  Pick<ImportReport, 'metricCount' | 'mappings' | 'mappingCount' | 'collisions' | 'tables'>;

/** Reads the files of one import, one after another, into shared batches. */
export class FileImport {
  private readonly now = Date.now();
  private readonly writer: SeriesWriter;
  private readonly reports: FileReport[] = [];
  private readonly tables = new TableLog();
  /** Of each file that has been begun. */
  private readonly names: string[] = [];
  private readonly lineBases: number[] = [];
  private readonly rowsByDatabase = new Map<string, number>();
  private readonly span = { start: Infinity, end: -Infinity };
  private nextProgress = 0;
  /** How many bytes had been read at the last flush. */
  private flushedAt = 0;

  constructor(
    private readonly sink: RowSink,
    private readonly options: ImportOptions,
    private readonly task: Task = {},
    private readonly batcher = new Batcher(),
  ) {
    checkOptions(options);
    const add = (batch: RowBatch) => {
      this.tally(batch);
      const { fileLabel } = options;
      return sink.add(
        fileLabel ? labelByFile(batch, fileLabel, this.names, this.lineBases) : batch,
      );
    };
    this.writer = new SeriesWriter({ add }, new Pacer(task.signal), batcher);
  }

  async read(files: readonly InputFile[]): Promise<ReadSummary> {
    const { options, batcher, now } = this;
    const database = options.db ?? DEFAULT_DATABASE;
    const describe = (metadata: MetricMetadata[]) => this.sink.describe(database, metadata);
    const total = files.reduce((sum, file) => sum + file.size, 0);
    let [bytes, rows, lineBase] = [0, 0, 0];
    for (const file of files) {
      this.names.push(file.name);
      this.lineBases.push(lineBase);
      const log = new FileLog();
      const source: TextSource = new TextSource(file, () => {
        const done = bytes + source.bytesRead;
        return this.yieldTurn({ done, total, rows: rows + log.rows, subject: file.name });
      });
      const reading = { fileName: file.name, options, database, now, batcher, log, lineBase };
      const report = await readFile(source, { ...reading, describe });
      this.reports.push({ ...report, bytes: file.size || source.bytesRead });
      this.tables.add(file.name, log.tables);
      bytes += file.size || source.bytesRead;
      rows += log.rows;
      lineBase += log.lastLine;
    }
    if (rows === 0) throw refusalOf(this.reports);
    this.task.onProgress?.({ done: bytes, total, rows });
    await this.writer.flush();
    throwIfCanceled(this.task.signal);

    const [[db]] = [...this.rowsByDatabase].sort((a, b) => b[1] - a[1]);
    const databases = [...this.rowsByDatabase.keys()].sort();
    const names = { ...batcher.namer.log.summary(), tables: this.tables.summary() };
    return { db, databases, time: now, bytes, span: this.span, files: this.reports, ...names };
  }

  /** Turns the line numbers that batches carry back into files and their own lines. */
  locate(overwrite: Overwrite): ImportReport['overwrites'][number] {
    const [lost, kept] = [overwrite.line, overwrite.byLine].map((line) => {
      const index = this.lineBases.findLastIndex((base) => base < line);
      return { file: this.reports[index].name, line: line - this.lineBases[index] };
    });
    return { ...overwrite, ...lost, byFile: kept.file, byLine: kept.line };
  }

  private async yieldTurn(progress: Progress): Promise<void> {
    if (performance.now() >= this.nextProgress) {
      this.task.onProgress?.(progress);
      this.nextProgress = performance.now() + PROGRESS_INTERVAL_MS;
    }
    const { done, total } = progress;
    if (this.batcher.full) this.flushedAt = done;
    else if (done > this.flushedAt) this.batcher.estimate((total - done) / (done - this.flushedAt));
    await this.writer.yieldTurn();
  }

  private tally({ database, times }: RowBatch): void {
    this.rowsByDatabase.set(database, (this.rowsByDatabase.get(database) ?? 0) + times.length);
    let { start, end } = this.span;
    for (let i = 0; i < times.length; i++) {
      if (times[i] < start) start = times[i];
      if (times[i] > end) end = times[i];
    }
    Object.assign(this.span, { start, end });
  }
}

function refusalOf(reports: readonly FileReport[]): FerulaError {
  if (reports.length === 0) return new FerulaError('input', 'There is no file to import.');
  const lines = reports.slice(0, LISTED_REFUSALS).map(({ name, refusal }) => `${name}: ${refusal}`);
  if (reports.length > lines.length) lines.push(`And ${reports.length - lines.length} more files.`);
  return new FerulaError('input', `Nothing was imported. ${lines.join('\n')}`, {
    code: 'nothing-readable',
  });
}

import type { Overwrite } from '../model/catalog';
import { FerulaError } from '../model/errors';
import {
  LISTED_LINES,
  type FileReport,
  type ImportOptions,
  type ImportReport,
  type InputFile,
} from '../model/import-report';
import { describePassedOver } from '../model/import-sentences';
import type { RowBatch } from '../model/rows';
import { DEFAULT_DATABASE, type MetricMetadata } from '../model/source';
import { Pacer, throwIfCanceled, type Progress, type Task } from '../model/task';
import { Batcher } from './batcher';
import { labelByFile } from './file-label';
import { FileLog } from './file-log';
import type { BinaryDump, Dumps, Selection, TextDump } from './open/dumps';
import { fileOfBytes, isSeekable, readRange } from './open/seekable';
import { checkOptions } from './options';
import { readFile } from './read-file';
import { SeriesWriter, type RowSink } from './series-writer';
import { TableLog } from './table/table-log';
import { TextSource } from './text/source';

const PROGRESS_INTERVAL_MS = 50;
const LISTED_REFUSALS = 5;
const READ_TOGETHER = 16;
const SMALL_FILE_BYTES = 2 ** 20;
const TAKEN_WHOLE = 'It was imported whole: a time range or a selector narrows only data folders.';

/** The part of a report that is known without the store. */
type ReadSummary = Pick<ImportReport, 'db' | 'databases' | 'time' | 'bytes' | 'span' | 'files'> &
  Pick<
    ImportReport,
    'metricCount' | 'mappings' | 'mappingCount' | 'collisions' | 'tables' | 'passedOver'
  >;

/** Takes the bytes and the rows read of one file so far. The time to flush and to give way. */
type Turn = (bytes: number, rows: number) => Promise<void>;

/** Reads the files of one import, one after another, into shared batches. */
export class FileImport {
  private readonly now = Date.now();
  private readonly writer: SeriesWriter;
  private readonly reports: FileReport[] = [];
  private readonly tables = new TableLog();
  private readonly metadata = new Map<string, MetricMetadata>();
  /** Of each file that has been begun. */
  private readonly names: string[] = [];
  private readonly lineBases: number[] = [];
  private readonly rowsByDatabase = new Map<string, number>();
  private readonly span = { start: Infinity, end: -Infinity };
  private lineBase = 0;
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

  async read({ dumps, unrelated }: Dumps, selection: Selection): Promise<ReadSummary> {
    const { batcher, now } = this;
    const sizeOf = (dump: TextDump | BinaryDump) => ('file' in dump ? dump.file : dump).size;
    const total = dumps.reduce((sum, dump) => sum + sizeOf(dump), 0);
    const passedOver: FileReport[] = [];
    let [bytes, rows] = [0, 0];
    for await (const dump of readAhead(dumps)) {
      const subject = ('file' in dump ? dump.file : dump).name;
      this.names.push(subject);
      this.lineBases.push(this.lineBase);
      const turn: Turn = (done, more) =>
        this.yieldTurn({ done: bytes + done, total, rows: rows + more, subject });
      const report = await ('file' in dump
        ? this.readText(dump.file, selection, turn)
        : this.readBinary(dump, selection, turn));
      const isUnrelated = 'file' in dump && dump.inBundle && holdsNoData(report);
      (isUnrelated ? passedOver : this.reports).push(report);
      bytes += report.bytes;
      rows += report.rows;
    }
    if (rows === 0) throw refusalOf([...this.reports, ...passedOver], unrelated);
    this.task.onProgress?.({ done: bytes, total, rows });
    this.sink.describe(this.options.db ?? DEFAULT_DATABASE, [...this.metadata.values()]);
    await this.writer.flush();
    throwIfCanceled(this.task.signal);

    const [[db]] = [...this.rowsByDatabase].sort((a, b) => b[1] - a[1]);
    const databases = [...this.rowsByDatabase.keys()].sort();
    const names = { ...batcher.namer.log.summary(), tables: this.tables.summary() };
    const summary = {
      db,
      databases,
      time: now,
      bytes,
      span: this.span,
      files: this.reports,
      ...names,
    };
    const others = [...passedOver.map(({ name }) => name), ...unrelated];
    return others.length > 0 ? { ...summary, passedOver: listed(others) } : summary;
  }

  /** Turns the line numbers that batches carry back into files and their own lines. */
  locate(overwrite: Overwrite): ImportReport['overwrites'][number] {
    const [lost, kept] = [overwrite.line, overwrite.byLine].map((line) => {
      const index = this.lineBases.findLastIndex((base) => base < line);
      return { file: this.names[index], line: line - this.lineBases[index] };
    });
    return { ...overwrite, ...lost, byFile: kept.file, byLine: kept.line };
  }

  private async readText(file: InputFile, selection: Selection, turn: Turn): Promise<FileReport> {
    const { options, batcher, now, lineBase } = this;
    const database = options.db ?? DEFAULT_DATABASE;
    const log = new FileLog();
    const source: TextSource = new TextSource(file, () => turn(source.bytesRead, log.rows));
    const reading = { fileName: file.name, options, database, now, batcher, log, lineBase };
    const report = await readFile(source, { ...reading, metadata: this.metadata });
    this.tables.add(file.name, log.tables);
    this.lineBase += log.lastLine;
    if (!selection.isAll) report.warnings = [TAKEN_WHOLE];
    return { ...report, bytes: file.size || source.bytesRead };
  }

  private async readBinary(
    dump: BinaryDump,
    selection: Selection,
    turn: Turn,
  ): Promise<FileReport> {
    const { db = DEFAULT_DATABASE, fileLabel } = this.options;
    // It has no lines, but it is by its line that a row gets the label of its file.
    const line = fileLabel ? ++this.lineBase : 0;
    let [rows, done] = [0, 0];
    const findings = await dump.read({
      database: db,
      selection,
      add: (database, labels, samples) => {
        this.batcher.addSeries(database, labels, samples, line);
        return turn(done, (rows += samples.times.length));
      },
      describe: (database, metadata) => this.sink.describe(database, metadata),
      yieldTurn: (bytes) => turn((done = bytes), rows),
    });
    const { name, size: bytes } = dump;
    return { name, bytes, gzip: false, ...new FileLog().findings(), rows, ...findings };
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

/** Opening a small file takes longer than importing it, so each is read once, with its neighbours. */
async function* readAhead(dumps: Dumps['dumps']): AsyncGenerator<TextDump | BinaryDump, void> {
  for (let at = 0; at < dumps.length; at += READ_TOGETHER) {
    const some = dumps.slice(at, at + READ_TOGETHER);
    yield* await Promise.all(
      some.map(async (dump) => ('file' in dump ? { ...dump, file: await held(dump.file) } : dump)),
    );
  }
}

async function held(file: InputFile): Promise<InputFile> {
  const { name, size, isCutShort } = file;
  if (file.held || !isSeekable(file) || size === 0 || size > SMALL_FILE_BYTES) return file;
  // Reading it again will say, in its own report, why it cannot be read.
  const bytes = await readRange(file, 0, size).catch(() => undefined);
  return bytes ? { ...fileOfBytes(name, bytes), isCutShort } : file;
}

const listed = (names: readonly string[]) => ({
  count: names.length,
  names: names.slice(0, LISTED_LINES),
});

/** A file that is cut off or damaged may have held some. */
const holdsNoData = ({ refusal = '' }: FileReport) =>
  refusal !== '' && !/cut short|damaged|limit of/.test(refusal);

function refusalOf(reports: readonly FileReport[], unrelated: readonly string[]): FerulaError {
  if (reports.length + unrelated.length === 0) {
    return new FerulaError('input', 'There is no file to import.');
  }
  const lines = reports
    .slice(0, LISTED_REFUSALS)
    .map(({ name, refusal, warnings = [] }) => `${name}: ${refusal ?? warnings.join(' ')}`);
  if (reports.length > lines.length) lines.push(`And ${reports.length - lines.length} more files.`);
  if (unrelated.length > 0) lines.push(describePassedOver(listed(unrelated)));
  return new FerulaError('input', `Nothing was imported. ${lines.join('\n')}`, {
    code: 'nothing-readable',
    choices: reports.find(({ timeChoices }) => timeChoices)?.timeChoices,
  });
}

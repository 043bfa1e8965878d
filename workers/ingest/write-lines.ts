import type { Precision, WriteReport } from '../model/import-report';
import type { RowBatch } from '../model/rows';
import { Pacer, type Task } from '../model/task';
import { FileLog } from './file-log';
import type { Reading } from './format';
import { LineProtocolReader } from './line-protocol/reader';
import type { Store } from '../store/store';
import { checkOptions } from './options';
import { SeriesWriter, type RowSink } from './series-writer';
import { TextSource } from './text/source';

export interface LineWrite {
  db: string;
  precision?: Precision;
  /** Line protocol, which may be gzipped. */
  bytes: Uint8Array;
}

/** A larger body is worth a segment of its own. */
const MOST_LOGGED_BYTES = 2 * 2 ** 20;

/** Adds the body of a write to the running import of the database that it names. */
export async function writeLines(
  store: Store,
  write: LineWrite,
  task: Task = {},
): Promise<WriteReport> {
  const { db, bytes } = write;
  if (bytes.length > MOST_LOGGED_BYTES) {
    return store.write((tx) => readLines(write, tx.runningImport(db), task), task.signal);
  }
  const batches: RowBatch[] = [];
  const add = async (batch: RowBatch) => void batches.push(structuredClone(batch));
  const report = await readLines(write, { add }, task);
  await store.append({ db }, { batches }, task.signal);
  return report;
}

/** Always as line protocol, and all into one database, whatever the body's comments say. */
async function readLines(
  { db, precision, bytes }: LineWrite,
  sink: Pick<RowSink, 'add'>,
  task: Task,
): Promise<WriteReport> {
  const options = { db, precision };
  checkOptions(options);
  const log = new FileLog();
  // Line numbers mean nothing outside this one write.
  const add: RowSink['add'] = (batch) => sink.add({ ...batch, lines: undefined });
  const writer = new SeriesWriter({ add }, new Pacer(task.signal));
  const stream = () =>
    new ReadableStream<Uint8Array>({
      start(controller) {
        controller.enqueue(bytes);
        controller.close();
      },
    });
  const source = new TextSource({ name: '', size: bytes.length, stream }, () => writer.yieldTurn());
  const reading: Reading = {
    fileName: '',
    head: { text: '', lines: [] },
    options,
    database: db,
    now: Date.now(),
    batcher: writer.batcher,
    log,
    lineBase: 0,
    metadata: new Map(),
  };
  await source.readLines(new LineProtocolReader(reading, false));
  if (source.isCutShort) log.notice('cut-short', 0);
  await writer.flush();
  const { rows, badLineCount, badLines, notices } = log.findings();
  return { rows, badLineCount, badLines, notices };
}

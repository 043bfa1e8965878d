import type { Precision, WriteReport } from '../model/import-report';
import { Pacer, type Task } from '../model/task';
import { FileLog } from './file-log';
import type { Reading } from './format';
import { LineProtocolReader } from './line-protocol/reader';
import { checkOptions } from './options';
import { SeriesWriter, type RowSink } from './series-writer';
import { TextSource } from './text/source';

export interface LineWrite {
  db: string;
  precision?: Precision;
  /** Line protocol, which may be gzipped. */
  bytes: Uint8Array;
}

/** Reads the body of a write: always as line protocol, and all into the database that it names. */
export async function writeLines(
  { db, precision, bytes }: LineWrite,
  sink: Pick<RowSink, 'add'>,
  task: Task = {},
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
    describe: () => undefined,
  };
  await source.readLines(new LineProtocolReader(reading, false));
  if (source.isCutShort) log.notice('cut-short', 0);
  await writer.flush();
  const { rows, badLineCount, badLines, notices } = log.findings();
  return { rows, badLineCount, badLines, notices };
}

import type { Precision, WriteReport } from '../model/import-report';
import { Pacer, type Task } from '../model/task';
import { Batcher } from './batcher';
import { checkOptions, type RowSink } from './file-import';
import { FileLog } from './file-log';
import type { Reading } from './format';
import { LineProtocolReader } from './line-protocol/reader';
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
  const batcher = new Batcher();
  const log = new FileLog();
  const pacer = new Pacer(task.signal);
  const flush = async (): Promise<void> => {
    // Line numbers mean nothing outside this one write.
    for (const batch of batcher.drain()) await sink.add({ ...batch, lines: undefined });
  };
  const stream = () =>
    new ReadableStream<Uint8Array>({
      start(controller) {
        controller.enqueue(bytes);
        controller.close();
      },
    });
  const source = new TextSource({ name: '', size: bytes.length, stream }, async () => {
    if (batcher.full) await flush();
    if (pacer.due()) await pacer.pause();
  });
  const reading: Reading = {
    fileName: '',
    head: { text: '', lines: [] },
    options,
    database: db,
    now: Date.now(),
    batcher,
    log,
    lineBase: 0,
    describe: () => undefined,
  };
  await source.readLines(new LineProtocolReader(reading, false));
  if (source.isCutShort) log.notice('cut-short', 0);
  await flush();
  const { rows, badLineCount, badLines, notices } = log.findings();
  return { rows, badLineCount, badLines, notices };
}

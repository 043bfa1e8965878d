import { Batcher } from '../ingest/batcher';
import { SeriesWriter } from '../ingest/series-writer';
import { FerulaError } from '../model/errors';
import type { ExportFormat, ExportReport, ExportRequest } from '../model/export-report';
import { EVERY_ROW } from '../model/predicate';
import type { RowBatch } from '../model/rows';
import type { Task } from '../model/task';
import type { Snapshot } from '../store/snapshot';
import { LineProtocolWriter } from './line-protocol';
import { OpenMetricsWriter } from './openmetrics';
import { Output } from './output';
import { Selection } from './selection';

const BATCH_BYTES = 16 * 2 ** 20;

const WRITERS: Record<ExportFormat, (selection: Selection, output: Output) => Promise<void>> = {
  async 'line-protocol'(selection, output) {
    const { snapshot, request } = selection;
    const writer = new LineProtocolWriter(output);
    if (request.selector === undefined) {
      for (const { name, fields, schema } of selection.measurements) {
        const keys = schema ? [...schema.primaryKey, ...schema.sortKey] : [];
        output.omit('key-field', fields.filter((field) => keys.includes(field.name)).length);
        for await (const batch of snapshot.rows(request.db, name, EVERY_ROW, output.pacer)) {
          await writer.write(batch);
        }
      }
      return;
    }
    const sink = { add: (batch: RowBatch) => writer.write(batch) };
    const rows = new SeriesWriter(sink, output.pacer, new Batcher(BATCH_BYTES));
    for await (const { labels, samples } of selection.series(selection.metrics, output.pacer)) {
      await rows.add(request.db, labels, samples);
    }
    await rows.flush();
  },

  async openmetrics(selection, output) {
    const { snapshot, request } = selection;
    const writer = new OpenMetricsWriter(output, await snapshot.metadata(request.db));
    const metrics = writer.inFamilies(selection.metrics);
    for await (const { labels, samples } of selection.series(metrics, output.pacer)) {
      await writer.write(labels, samples);
    }
    writer.finish();
    output.omit('sub-millisecond', selection.hidden);
    if (request.selector === undefined) output.omit('text', await selection.texts(output.pacer));
  },
};

export async function writeExport(
  snapshot: Snapshot,
  request: ExportRequest,
  writer: WritableStreamDefaultWriter<Uint8Array>,
  task: Task,
): Promise<ExportReport> {
  if (!Object.hasOwn(WRITERS, request.format)) {
    const formats = Object.keys(WRITERS).join(' or ');
    throw new FerulaError('input', `"${request.format}" is no export format. Use ${formats}.`);
  }
  const output = new Output(writer, task);
  await WRITERS[request.format](new Selection(snapshot, request), output);
  await output.flush();
  await writer.close();
  return output.report;
}

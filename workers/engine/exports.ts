import type { ExportReport, ExportRequest } from '../model/export-report';
import type { Task } from '../model/task';
import type { EngineContext } from './context';

export function dataExports({ store }: Pick<EngineContext, 'store'>) {
  return {
    /** Writes one moment's data to the sink and closes it. On failure the sink is aborted. */
    async exportData(
      request: ExportRequest,
      sink: WritableStream<Uint8Array>,
      task: Task = {},
    ): Promise<ExportReport> {
      const writer = sink.getWriter();
      try {
        const { writeExport } = await import('../export/write-export');
        return await store.pin((data) => writeExport(data, request, writer, task));
      } catch (error) {
        await writer.abort(error).catch(() => undefined);
        throw error;
      }
    },
  };
}

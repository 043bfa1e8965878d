import type { RawSeries } from '../model/scan';
import type { ImportWriter } from '../store/import-writer';
import { Batcher } from './batcher';

/** Adds PromQL-shaped data to an import, within the batcher's budget of memory. */
export async function storeSeries(
  writer: ImportWriter,
  db: string,
  series: Iterable<RawSeries>,
): Promise<void> {
  const batcher = new Batcher();
  const flush = async () => {
    for (const batch of batcher.drain()) await writer.add(batch);
  };
  for (const { labels, samples } of series) {
    batcher.addSeries(db, labels, samples);
    if (batcher.full) await flush();
  }
  await flush();
}

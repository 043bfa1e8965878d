import type { Labels } from '../model/labels';
import { freeRows, type RowBatch } from '../model/rows';
import type { RawSeries, Samples } from '../model/scan';
import type { MetricMetadata } from '../model/source';
import { Pacer } from '../model/task';
import { Batcher } from './batcher';

/** Where rows go. A batch is freed once `add` resolves. */
export interface RowSink {
  add(batch: RowBatch): Promise<void>;
  describe(database: string, metadata: MetricMetadata[]): void;
}

/**
 * Gathers series, or the rows that a reader puts in its `batcher`, and hands them to a sink whenever
 * they fill the batcher's budget of memory. Await each call before the next, and `flush` at the end.
 */
export class SeriesWriter {
  constructor(
    private readonly sink: Pick<RowSink, 'add'>,
    private readonly pacer = new Pacer(),
    readonly batcher = new Batcher(),
  ) {}

  /** Copies the samples. A series may come in several pieces; where they overlap, the later wins. */
  add(db: string, labels: Labels, samples: Samples): Promise<void> {
    this.batcher.addSeries(db, labels, samples);
    return this.yieldTurn();
  }

  /** Flushes if the batcher is full, and lets other work in if that is due. */
  async yieldTurn(): Promise<void> {
    if (this.batcher.full) await this.flush();
    if (this.pacer.due()) await this.pacer.pause();
  }

  async flush(): Promise<void> {
    for (const batch of this.batcher.drain()) {
      await this.sink.add(batch);
      freeRows(batch);
      if (this.pacer.due()) await this.pacer.pause();
    }
  }
}

/** Writes series that are all at hand. */
export async function storeSeries(
  sink: Pick<RowSink, 'add'>,
  db: string,
  series: Iterable<RawSeries>,
): Promise<void> {
  const writer = new SeriesWriter(sink);
  for (const { labels, samples } of series) await writer.add(db, labels, samples);
  await writer.flush();
}

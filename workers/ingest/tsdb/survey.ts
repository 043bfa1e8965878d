import type { DumpSurvey } from '../../model/opened-files';
import { FileWindow, type Seekable } from '../open/seekable';
import { originOf, type Block } from './choose-blocks';
import { Tally } from './findings';
import { visit, type Segment } from './log';
import { PAGE_BYTES } from './log-pages';
import { holdsSamples, readSamples } from './log-records';
import type { FolderReading } from './reading';

/** How much of each end of a log stands for the whole. */
const SAMPLED_BYTES = 2 ** 22;

/** Tells the size of a data folder from its blocks' own figures and from the two ends of its log. */
export async function survey(
  blocks: readonly Block[],
  log: readonly Segment[],
  open: FolderReading['open'],
): Promise<DumpSurvey> {
  const all = new Tally();
  const seriesByOrigin = new Map<string, number>();
  const holdsAtLeast = (origin: string, series: number) =>
    seriesByOrigin.set(origin, Math.max(series, seriesByOrigin.get(origin) ?? 0));
  for (const block of blocks) {
    if (!block.meta) continue;
    all.add(block.meta.range.start, block.meta.range.end, block.meta.samples);
    holdsAtLeast(originOf(block), block.meta.series);
  }

  const inOrder = log.filter(({ isOutOfOrder, file }) => !isOutOfOrder && file.size > 0);
  const [oldest, newest] = [new Tally(), new Tally()];
  const references = new Set<number>();
  let sampled = 0;
  for (const { file } of inOrder.toReversed()) {
    if (sampled >= SAMPLED_BYTES) break;
    const whole = await open(file);
    const start = Math.max(0, Math.floor((whole.size - SAMPLED_BYTES) / PAGE_BYTES)) * PAGE_BYTES;
    await tally(whole, start, newest, references);
    sampled += whole.size - start;
  }
  for (const { file } of blocks.length > 0 ? [] : inOrder) {
    const whole = await open(file);
    for (let at = 0; at < whole.size && oldest.count === 0; at += SAMPLED_BYTES) {
      await tally(whole, at, oldest, references);
    }
    if (oldest.count > 0) break;
  }
  if (newest.count > 0) {
    const bytes = inOrder.reduce((sum, { file }) => sum + file.size, 0);
    const samples = Math.round((newest.count * bytes) / sampled);
    all.add(Math.min(oldest.start, newest.start), newest.end, samples);
    holdsAtLeast('', references.size);
  }

  const { start, end, count } = all;
  const series = [...seriesByOrigin.values()].reduce((sum, own) => sum + own, 0);
  return { span: start <= end ? { start, end } : undefined, series, samples: count };
}

async function tally(file: Seekable, start: number, samples: Tally, references: Set<number>) {
  const length = Math.min(file.size - start, SAMPLED_BYTES + PAGE_BYTES);
  await visit(new FileWindow(file).section(file.name, start, length), 0, {
    wants: holdsSamples,
    take: (record) =>
      readSamples(record, (reference, time) => {
        references.add(reference);
        samples.add(time);
      }),
    lose: () => undefined,
    settle: async () => undefined,
  });
}

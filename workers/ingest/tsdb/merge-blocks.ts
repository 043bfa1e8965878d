import { compareText, putLabel } from '../../model/labels';
import { BlockReader } from './block';
import { originOf, type Block } from './choose-blocks';
import type { FolderReading } from './reading';
import { SampleBuffer } from './sample-buffer';

/** Each open block holds its labels in memory. */
const OPEN_BLOCKS = 16;
/** A longer series is handed on in pieces. */
const PIECE_SAMPLES = 2 ** 19;

function compareSeries(a: readonly string[], b: readonly string[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    if (a[i] !== b[i]) return compareText(a[i], b[i]);
  }
  return a.length - b.length;
}

/** Reads blocks side by side, so that each series comes once and whole, however they overlap. */
export async function readBlocks(blocks: readonly Block[], reading: FolderReading): Promise<void> {
  for (const origin of new Set(blocks.map(originOf))) {
    const own = blocks.filter((block) => originOf(block) === origin);
    for (let at = 0; at < own.length; at += OPEN_BLOCKS) {
      await merge(own.slice(at, at + OPEN_BLOCKS), reading);
    }
  }
}

async function merge(blocks: readonly Block[], reading: FolderReading): Promise<void> {
  const external = Object.entries(blocks[0].meta?.externalLabels ?? {}).flat();
  const readers = blocks.map((block) => new BlockReader(block, reading));
  for (const reader of readers) await reader.open();
  const buffer = new SampleBuffer();

  for (;;) {
    let first: string[] | undefined;
    let holders: BlockReader[] = [];
    for (const reader of readers) {
      if (!reader.series) continue;
      const order = first ? compareSeries(reader.series.labels, first) : -1;
      if (order < 0) [first, holders] = [reader.series.labels, []];
      if (order <= 0) holders.push(reader);
    }
    if (!first) break;

    const labels: Record<string, string> = {};
    const pairs = first.concat(external);
    for (let i = 0; i < pairs.length; i += 2) putLabel(labels, pairs[i], pairs[i + 1]);
    const handOn = async () => {
      if (buffer.length > 0) await reading.add(labels, buffer.samples());
      buffer.truncate(0);
    };
    const isWanted = reading.isWanted(labels);
    for (const reader of holders) {
      if (isWanted) await reader.readSamples(buffer, PIECE_SAMPLES, handOn);
      await reader.next();
    }
    await handOn();
  }
  for (const reader of readers) await reader.close();
}

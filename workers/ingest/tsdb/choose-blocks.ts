import { plural } from '../../model/counts';
import { FerulaError } from '../../model/errors';
import { labelsKey, putLabel, type Labels } from '../../model/labels';
import { formatDuration, overlaps, type TimeRange } from '../../model/time';
import { readText } from '../text/read-text';
import { between, type Findings } from './findings';
import type { BlockFiles } from './layout';

const MAX_META_BYTES = 2 ** 24;

/** Mimir's own bookkeeping, which no series has. */
const INTERNAL_LABELS = ['__org_id__', '__compactor_shard_id__', '__ingester_id__', '__shard_id__'];

export interface Meta {
  ulid: string;
  range: TimeRange;
  series: number;
  samples: number;
  tombstones: number;
  parents: string[];
  /** It holds only some of its time's samples, such as those that came out of order. */
  isPartial: boolean;
  isDeletable: boolean;
  externalLabels: Labels;
  /** 0 for raw samples. */
  resolution: number;
}

export interface Block {
  files: BlockFiles;
  /** Absent where it is missing or damaged. */
  meta?: Meta;
  /** The times for which a finer block is read in its place. */
  covered: TimeRange[];
}

const fieldsOf = (value: unknown): Record<string, unknown> => ({ ...(value as object) });
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const countOf = (value: unknown) => (typeof value === 'number' && value > 0 ? value : 0);

function parseMeta(text: string): Meta | undefined {
  const { ulid, minTime, maxTime, ...parts } = fieldsOf(JSON.parse(text));
  if (typeof minTime !== 'number' || typeof maxTime !== 'number') return undefined;
  const [stats, compaction, thanos] = [parts.stats, parts.compaction, parts.thanos].map(fieldsOf);
  const externalLabels: Record<string, string> = {};
  for (const [name, value] of Object.entries(fieldsOf(thanos.labels))) {
    if (typeof value !== 'string' || INTERNAL_LABELS.includes(name)) continue;
    putLabel(externalLabels, name, value);
  }
  return {
    ulid: String(ulid),
    range: { start: minTime, end: maxTime - 1 },
    series: countOf(stats.numSeries),
    samples: countOf(stats.numSamples),
    tombstones: countOf(stats.numTombstones),
    parents: listOf(compaction.parents).map((parent) => String(fieldsOf(parent).ulid)),
    isPartial: listOf(compaction.hints).length > 0,
    isDeletable: compaction.deletable === true,
    externalLabels,
    resolution: countOf(fieldsOf(thanos.downsample).resolution),
  };
}

export async function describeBlock(files: BlockFiles): Promise<Block> {
  try {
    const meta = files.meta && parseMeta(await readText(files.meta, { enough: MAX_META_BYTES }));
    return { files, meta, covered: [] };
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof FerulaError)) throw error;
    return { files, covered: [] };
  }
}

/** Blocks with the same external labels hold the same series. */
export const originOf = ({ meta }: Block): string => labelsKey(meta?.externalLabels ?? {});

export const sizeOf = ({ files }: Block): number =>
  [...files.chunks.values()].reduce((sum, { size }) => sum + size, files.index?.size ?? 0);

const isWhole = ({ index, chunks }: BlockFiles) =>
  chunks.size > 0 && [index, ...chunks.values()].every((file) => !file?.isCutShort);

function isCovered({ start, end }: TimeRange, by: readonly TimeRange[]): boolean {
  let next = start;
  for (const range of by.toSorted((a, b) => a.start - b.start)) {
    if (range.start <= next) next = Math.max(next, range.end + 1);
  }
  return next > end;
}

/** Leaves out the blocks that a server would not read, and those that a finer one covers. */
export function chooseBlocks(all: readonly Block[], { warnings, notes }: Findings): Block[] {
  const hasLabels = all.some((block) => originOf(block) !== '');
  const live = all.filter(({ files, meta }) => {
    const label = `Block ${files.name}`;
    if (files.isMarkedDeleted || meta?.isDeletable) {
      notes.push(`${label} was left out: it is marked for deletion.`);
    } else if (!files.index) {
      warnings.push(`${label} has no index, so its samples${between(meta?.range)} are lost.`);
    } else if (!meta && hasLabels) {
      warnings.push(
        `${label} was left out: without a sound meta.json, its external labels are unknown.`,
      );
    } else {
      if (!meta) warnings.push(`${label} has no sound meta.json, and was read without it.`);
      return true;
    }
    return false;
  });
  // A downsampled block copies the parents of its raw one.
  const merged = new Set(
    live.flatMap(({ meta, files }) =>
      meta?.resolution === 0 && isWhole(files) ? meta.parents : [],
    ),
  );

  const chosen: Block[] = [];
  const downsampled: string[] = [];
  for (const block of live) {
    const { meta, files } = block;
    const resolution = meta?.resolution ?? 0;
    const finer = (resolution > 0 ? live : []).flatMap((other) =>
      other.meta && other.meta.resolution < resolution && originOf(other) === originOf(block)
        ? other.meta.range
        : [],
    );
    if (meta && merged.has(meta.ulid)) {
      notes.push(`Block ${files.name} was left out: it has been merged into another.`);
    } else if (meta && resolution > 0 && isCovered(meta.range, finer)) {
      downsampled.push(`${files.name} (${formatDuration(resolution)})`);
    } else
      chosen.push({
        ...block,
        covered: finer.filter((range) => meta && overlaps(range, meta.range)),
      });
  }
  if (downsampled.length > 0) {
    const left = plural(downsampled.length, 'downsampled block');
    notes.push(`Left out ${left}, as finer data covers the same time: ${downsampled.join(', ')}.`);
  }
  return chosen.sort((a, b) => (a.meta?.range.start ?? 0) - (b.meta?.range.start ?? 0));
}

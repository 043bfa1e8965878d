import { plural } from '../../model/counts';
import { isKind } from '../../model/errors';
import type { InputFile } from '../../model/import-report';
import { formatLabels } from '../../model/labels';
import type { DumpSurvey } from '../../model/opened-files';
import { overlaps, type TimeRange } from '../../model/time';
import type { BinaryDump, BinaryReading } from '../open/dumps';
import { isSeekable, type Seekable } from '../open/seekable';
import type { Spool } from '../open/spool';
import { readChunks, type Chunks } from '../text/chunks';
import { chooseBlocks, describeBlock, originOf, sizeOf, type Block } from './choose-blocks';
import { Findings } from './findings';
import type { FolderFiles } from './layout';
import { readLog, segmentsOf, type Segment } from './log';
import { readBlocks } from './merge-blocks';
import type { FolderReading } from './reading';
import { survey } from './survey';

/** Reading stops to give way after this many bytes. */
const BYTES_IN_A_TURN = 2 ** 15;
const LISTED_ORIGINS = 5;

/** A Prometheus data folder or snapshot, or a bucket of Thanos's or Mimir's blocks. */
class DataFolder implements BinaryDump {
  readonly name: string;
  readonly size: number;
  /** Its own, where it must stay apart from another folder. */
  database: string | undefined;
  private readonly findings = new Findings();
  private readonly blocks: Block[];
  private readonly log: Segment[];
  /** The log repeats the time before this, deleted samples and all. */
  private readonly blocksEnd: number;

  private constructor(
    private readonly files: FolderFiles,
    all: readonly Block[],
    private readonly spool: Spool,
  ) {
    this.name = files.path || 'The data folder';
    this.blocks = chooseBlocks(all, this.findings);
    this.log = segmentsOf(files);
    const sizes = [...this.blocks.map(sizeOf), ...this.log.map(({ file }) => file.size)];
    this.size = sizes.reduce((sum, size) => sum + size, 0);
    this.blocksEnd = this.blocks.reduce(
      (end, { meta }) => (meta && !meta.isPartial ? Math.max(end, meta.range.end + 1) : end),
      -Infinity,
    );
  }

  static async open(files: FolderFiles, spool: Spool): Promise<DataFolder> {
    const blocks: Block[] = [];
    for (const block of files.blocks.values()) blocks.push(await describeBlock(block));
    return new DataFolder(files, blocks, spool);
  }

  /** Whether a series could have a sample at one time in both. */
  clashesWith(other: DataFolder): boolean {
    const theirs = other.claims();
    return this.claims().some(({ origin, range }) =>
      theirs.some((claim) => claim.origin === origin && overlaps(claim.range, range)),
    );
  }

  survey(yieldTurn: () => Promise<void>): Promise<DumpSurvey> {
    return survey(this.blocks, this.log, (file) => this.seekable(file, yieldTurn));
  }

  async read({ selection, ...target }: BinaryReading): ReturnType<BinaryDump['read']> {
    const { findings, log, size } = this;
    const database = this.database ?? target.database;
    let [done, sinceTurn, samples] = [0, 0, 0];
    const reading: FolderReading = {
      ...selection,
      findings,
      open: (file) => this.seekable(file, () => target.yieldTurn(done)),
      add(labels, series) {
        samples += series.times.length;
        return target.add(database, labels, series);
      },
      async advance(bytes) {
        done += bytes;
        if ((sinceTurn += bytes || BYTES_IN_A_TURN / 8) < BYTES_IN_A_TURN) return;
        sinceTurn = 0;
        await target.yieldTurn(Math.round(Math.min(done, size)));
      },
    };
    const wanted = this.blocks.filter(({ meta }) => !meta || overlaps(meta.range, selection.range));
    for (const block of this.blocks) if (!wanted.includes(block)) done += sizeOf(block);
    findings.notes.unshift(...this.contents());
    if (!selection.isAll) findings.notes.push('Only the chosen times and series were taken.');
    await readBlocks(wanted, reading);
    target.describe(database, await readLog(log, this.blocksEnd, reading));

    const { warnings, notes } = findings.list();
    if (samples > 0) return { format: 'prometheus-data', warnings, notes };
    const cause = selection.isAll ? 'It holds no samples.' : 'None of its samples was chosen.';
    return { refusal: [cause, ...warnings.slice(0, 3)].join(' '), warnings, notes };
  }

  private claims(): { origin: string; range: TimeRange }[] {
    const ofLog = { origin: '', range: { start: this.blocksEnd, end: Infinity } };
    const ofBlocks = this.blocks.flatMap((block) =>
      block.meta ? { origin: originOf(block), range: block.meta.range } : [],
    );
    return this.log.length > 0 ? [...ofBlocks, ofLog] : ofBlocks;
  }

  private contents(): string[] {
    const { blocks, log, database, files } = this;
    const labels = blocks.map(({ meta }) => formatLabels(meta?.externalLabels ?? {}));
    const origins = [...new Set(labels)].filter((origin) => origin !== '{}');
    const more =
      origins.length > LISTED_ORIGINS ? ` and ${origins.length - LISTED_ORIGINS} more` : '';
    return [
      `It has ${plural(blocks.length, 'block')} and ${plural(log.length, 'log segment')}.`,
      database && `It went to a database of its own, ${database}, to stay apart from the others.`,
      origins.length > 0 &&
        `Its series have their blocks' external labels: ${origins.slice(0, LISTED_ORIGINS).join(', ')}${more}.`,
      files.snapshots.length > 0 &&
        `Left out the snapshots within it, which repeat its blocks: ${files.snapshots.join(', ')}.`,
    ].filter((note) => typeof note === 'string');
  }

  /** Whatever is lost on the way shows in the checksums of the file itself. */
  private async seekable(file: InputFile, yieldTurn: () => Promise<void>): Promise<Seekable> {
    if (isSeekable(file)) return file;
    async function* paced(): Chunks {
      for await (const chunk of readChunks(file)) {
        yield chunk;
        await yieldTurn();
      }
    }
    let { isCutShort } = file;
    const kept = await this.spool.keep(file.name, paced(), (error) => {
      if (!isKind(error, 'input')) throw error;
      isCutShort = true;
    });
    return { ...kept, isCutShort };
  }
}

/** Opens the folders of one drop. If any two could be confused, as replicas would, each gets a database. */
export async function openFolders(found: readonly FolderFiles[], spool: Spool) {
  const folders: DataFolder[] = [];
  for (const files of found) folders.push(await DataFolder.open(files, spool));
  if (folders.some((one, i) => folders.slice(0, i).some((other) => one.clashesWith(other)))) {
    distinctNames(found.map(({ path }) => path)).forEach((name, i) => (folders[i].database = name));
  }
  return folders;
}

/** What is left of each path without the steps that all have at their start and at their end. */
function distinctNames(paths: readonly string[]): string[] {
  const all = paths.map((path) => path.split('/'));
  const areSameAt = (i: number) =>
    all.every((steps) => steps.length > 1 && steps.at(i) === all[0].at(i));
  while (areSameAt(0)) for (const steps of all) steps.shift();
  while (areSameAt(-1)) for (const steps of all) steps.pop();
  const names = all.map((steps) => steps.join('/') || 'data');
  const short = names.map((name) => name.replace(/\.(?:tar(?:\.\w+)?|tgz|zip)(?=\/|$)/g, ''));
  return new Set(short).size === paths.length && !short.includes('') ? short : names;
}

import { concatBytes } from '../../model/bytes';
import { plural } from '../../model/counts';
import { FerulaError, isKind } from '../../model/errors';
import type { InputFile } from '../../model/import-report';
import { Pacer, type Task } from '../../model/task';
import { MAX_ENTRIES, MAX_NESTING } from '../limits';
import { readChunks, streamOf, type Chunks } from '../text/chunks';
import type { ArchiveReader } from './archive';
import { checkGrowth, compressionOf, decompress } from './compression';
import { RECOGNIZED_WITHIN } from './documents';
import { gunzipAtOnce } from './gzip';
import { FileWindow, isSeekable, readRange, type Seekable } from './seekable';
import type { Spool } from './spool';
import { isTar, readTar } from './tar';
import { isZip, readZip } from './zip';

const LISTED_WARNINGS = 20;

/** A file that is no archive. Inside one, its name is the archive's and then its own path. */
export interface Leaf {
  file: InputFile;
  /** Its first bytes, decompressed. None where it cannot be read. */
  start: Uint8Array;
  /** The same file decompressed, for a reader that does not do that itself. */
  plain: InputFile;
  inArchive: boolean;
  /** It comes from compressed data that failed its checksum, so only checksums of its own can be trusted. */
  isDoubtful: boolean;
}

export interface Archive {
  name: string;
  warnings: string[];
}

/** Where in the nest of archives a file lies. */
interface Place {
  depth: number;
  isDoubtful: boolean;
}

/** The first bytes of a file, as far as it can be read. Reading it later says why it cannot. */
export async function startOf(file: InputFile): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  try {
    if (isSeekable(file)) return await readRange(file, 0, RECOGNIZED_WITHIN);
    let left = RECOGNIZED_WITHIN;
    for await (const chunk of readChunks(file)) {
      parts.push(chunk.slice(0, left));
      if ((left -= chunk.length) <= 0) break;
    }
  } catch (error) {
    if (!(error instanceof FerulaError)) throw error;
  }
  return concatBytes(parts);
}

function readerOf(start: Uint8Array): ArchiveReader | undefined {
  if (isZip(start)) return readZip;
  return isTar(start) ? readTar : undefined;
}

/** Without `.`, `..` and empty steps. It is only ever a name: no entry is written anywhere. */
const tidy = (path: string) =>
  path
    .split('/')
    .filter((step) => !/^\.{0,2}$/.test(step))
    .join('/')
    .replace(/\p{Cc}/gu, '\ufffd');

/** Takes gzip, zstd, tar and zip off the files of one drop, to any depth within the limits. */
export class Unpacker {
  readonly archives: Archive[] = [];
  private readonly pacer: Pacer;
  private readonly names = new Set<string>();
  private entries = 0;
  /** The size of the outermost file, and how much has come out of it. */
  private given = 0;
  private grown = 0;

  constructor(
    private readonly spool: Spool,
    private readonly task: Task,
  ) {
    this.pacer = new Pacer(task.signal);
  }

  async *leavesOf(file: InputFile, start: Uint8Array): AsyncGenerator<Leaf, void> {
    [this.given, this.grown] = [file.size || Infinity, 0];
    try {
      yield* this.open(file, start, { depth: 0, isDoubtful: false });
    } catch (error) {
      if (!isKind(error, 'limit') && !isKind(error, 'quota')) throw error;
      throw new FerulaError(error.kind, `${file.name}: ${error.message}`);
    }
  }

  private async *open(
    file: InputFile,
    start: Uint8Array,
    place: Place,
  ): AsyncGenerator<Leaf, void> {
    if (this.pacer.due()) await this.pacer.pause();
    if (place.depth > MAX_NESTING) {
      const cause = `It nests archives and compression deeper than the limit of ${MAX_NESTING}`;
      throw new FerulaError('limit', `${cause}. Unpack it first.`);
    }
    const { isDoubtful } = place;
    const inArchive = place.depth > 0;
    const inner = { isDoubtful, depth: place.depth + 1 };
    const reader = readerOf(start);
    if (reader) return yield* this.list(file, reader, inner);
    const compression = compressionOf(start);
    if (!compression) return yield { file, start, plain: file, inArchive, isDoubtful };

    if (!inArchive) {
      const stream = () => streamOf(decompress(compression, readChunks(file), () => undefined));
      const plain = { name: file.name, size: 0, stream };
      // Compressed text may be of any size, and is best decompressed as it is read.
      const plainStart = await startOf(plain);
      if (!readerOf(plainStart) && !compressionOf(plainStart)) {
        return yield { file, start: plainStart, plain, inArchive, isDoubtful };
      }
    }
    let isCutShort = file.isCutShort;
    const atOnce =
      compression === 'gzip' && isSeekable(file) && !isCutShort
        ? await gunzipAtOnce(file)
        : undefined;
    const chunks =
      atOnce ?? decompress(compression, this.readWithProgress(file), () => (isCutShort = true));
    const whole = await this.keep(file.name, chunks, inner);
    yield* this.open({ ...whole, isCutShort }, await startOf(whole), inner);
  }

  private async *list(file: InputFile, reader: ArchiveReader, place: Place) {
    const archive: Archive = { name: this.uniqueName(file.name), warnings: [] };
    this.archives.push(archive);
    const whole = isSeekable(file)
      ? file
      : await this.keep(file.name, this.readWithProgress(file), place);
    const files = new Map<string, InputFile>();
    const links = new Map<string, string>();
    let warnings = 0;
    const warn = (text: string) => {
      if (warnings++ < LISTED_WARNINGS) archive.warnings.push(text.replace(/\p{Cc}/gu, '\ufffd'));
    };
    if (place.isDoubtful) {
      warn('Its compressed data is damaged, so only what has checksums of its own was read.');
    }

    try {
      for await (const found of reader(new FileWindow(whole))) {
        if (this.pacer.spend(256)) await this.pacer.pause();
        if (!found) continue;
        this.countEntry();
        if ('warning' in found) warn(found.warning);
        else if ('link' in found) links.set(tidy(found.link), tidy(found.target));
        else {
          this.grow(found.growth ?? 0);
          files.set(tidy(found.file.name), found.file);
        }
      }
    } catch (error) {
      if (!isKind(error, 'input')) throw error;
      warn(error.message);
    }
    for (const [path, target] of links) {
      const linked = files.get(target);
      if (!linked) warn(`${path} is a link to ${target}, which is missing.`);
      else {
        this.grow(linked.size);
        files.set(path, linked);
      }
    }
    if (warnings > LISTED_WARNINGS) {
      archive.warnings.push(`It has ${plural(warnings - LISTED_WARNINGS, 'more fault')}.`);
    }

    for (const [path, entry] of files) {
      const named = { ...entry, name: `${archive.name}/${path}` };
      yield* this.open(named, await startOf(named), place);
    }
  }

  /** Puts unpacked bytes aside. Damage ends them, and marks `place` as doubtful. */
  private keep(name: string, chunks: Chunks | Uint8Array[], place: Place): Promise<Seekable> {
    return this.spool.keep(name, this.counted(chunks), (error) => {
      if (!isKind(error, 'input')) throw error;
      place.isDoubtful = true;
    });
  }

  private async *counted(chunks: Chunks | Uint8Array[]): Chunks {
    for await (const chunk of chunks) {
      this.grow(chunk.length);
      yield chunk;
      if (this.pacer.due()) await this.pacer.pause();
    }
  }

  private async *readWithProgress(file: InputFile): Chunks {
    let done = 0;
    for await (const chunk of readChunks(file)) {
      this.task.onProgress?.({ done, total: file.size, subject: file.name, stage: 'unpacking' });
      done += chunk.length;
      yield chunk;
    }
  }

  private grow(bytes: number): void {
    checkGrowth(this.given, (this.grown += bytes));
  }

  private countEntry(): void {
    if (++this.entries <= MAX_ENTRIES) return;
    const cause = `It holds more than the limit of ${plural(MAX_ENTRIES, 'file')}`;
    throw new FerulaError('limit', `${cause}. Unpack it, and give the files that matter.`);
  }

  /** Two archives of one name must not pass for one folder. */
  private uniqueName(name: string): string {
    let unique = name;
    for (let n = 2; this.names.has(unique); n++) unique = `${name} (${n})`;
    this.names.add(unique);
    return unique;
  }
}

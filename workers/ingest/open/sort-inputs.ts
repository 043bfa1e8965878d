import { FerulaError } from '../../model/errors';
import type { InputFile } from '../../model/import-report';
import type { OpenedDocument } from '../../model/opened-files';
import type { Task } from '../../model/task';
import { isBackup } from '../../store/backup/backup-file';
import { detect } from '../detect';
import { readHead, startsAsScrape } from '../head';
import { readText } from '../text/read-text';
import { TextSource } from '../text/source';
import { findFolders, isInFolder, mayBeInFolder } from '../tsdb/layout';
import { documentsIn, isManifests, LARGEST_MANIFESTS, recognizeDocument } from './documents';
import { nameOf, type BinaryDump, type Dumps, type TextDump } from './dumps';
import { fileOfBytes } from './seekable';
import { Spool, type PutAside } from './spool';
import { startOf, Unpacker, type Archive, type Leaf } from './unpack';

/** A browser takes long to open each file, but opens many at once. */
const OPENED_TOGETHER = 32;
/** Files that fit in their first read are not read again, up to this many bytes of them. */
const HELD_BYTES = 2 ** 26;
const SIGNATURE_BYTES = 4;

export interface SortedInputs extends Dumps {
  backups: InputFile[];
  documents: OpenedDocument[];
}

/** The one place that tells what a file is for. It reads only the start of all but documents and archives. */
export async function sortInputs(
  files: readonly InputFile[],
  task: Task = {},
  putAside?: PutAside,
): Promise<SortedInputs> {
  const spool = new Spool(putAside);
  const unpacker = new Unpacker(spool, task);
  const sorter = new Sorter(files.some(({ name }) => isInFolder(name)));
  const undecided: Leaf[] = [];
  for (let at = 0; at < files.length; at += OPENED_TOGETHER) {
    const some = files.slice(at, at + OPENED_TOGETHER);
    const starts = await Promise.all(some.map(startOf));
    for (const [i, file] of some.entries()) {
      for await (const leaf of unpacker.leavesOf(file, starts[i])) {
        if (!mayBeInFolder(leaf.file.name)) await sorter.take(leaf);
        else undecided.push({ ...leaf, start: leaf.start.slice(0, SIGNATURE_BYTES) });
      }
    }
  }
  const { folders, rest } = findFolders(undecided);
  for (const leaf of rest) await sorter.take({ ...leaf, start: await startOf(leaf.plain) });

  const { backups, documents, unrelated } = sorter;
  const faults = unpacker.archives.filter(({ warnings }) => warnings.length > 0).map(faultsOf);
  const opened =
    folders.length > 0
      ? await (await import('../tsdb/data-folder')).openFolders(folders, spool)
      : [];
  const dumps = [...faults, ...opened, ...sorter.dumps];
  const others = new Set([...backups, ...documents].map(({ name }) => name));
  const paths = folders.map(({ path }) => path).filter(Boolean);
  // A folder that was dropped or named goes by its own name, and not by those of its files.
  const given = files
    .filter(({ name }) => !others.has(name))
    .map(({ name }) => paths.find((path) => name.startsWith(`${path}/`)) ?? name);
  const name = nameOf([...new Set(given)]);
  return { name, backups, documents, dumps, unrelated };
}

function faultsOf({ name, warnings }: Archive): BinaryDump {
  return { name, size: 0, read: async () => ({ format: 'archive', warnings }) };
}

/** Such as `.DS_Store` and what macOS adds to an archive. A dropped folder has none either. */
const isHidden = (name: string) => /\/(?:\.[^/]*$|\.git\/|__MACOSX\/)/.test(name);

class Sorter {
  readonly backups: InputFile[] = [];
  readonly documents: OpenedDocument[] = [];
  readonly dumps: (TextDump | BinaryDump)[] = [];
  readonly unrelated: string[] = [];
  private held = 0;

  /** `hasFolder`: a data folder was given unpacked, so that the files around it are a bundle too. */
  constructor(private readonly hasFolder: boolean) {}

  async take({ file, plain, start, inArchive, isDoubtful }: Leaf): Promise<void> {
    const { name } = file;
    const inBundle = inArchive || (this.hasFolder && name.includes('/'));
    if (inArchive && isHidden(name)) return void this.unrelated.push(name);
    if (isBackup(start)) return void this.backups.push(plain);

    const isScrape = startsAsScrape(start);
    const text = isScrape ? '' : await readText(fileOfBytes(name, start));
    const manifests = isManifests(text) ? await wholeText(plain, LARGEST_MANIFESTS) : undefined;
    const document = recognizeDocument(manifests ?? text);
    if (!document && !isScrape && inBundle && !(await seemsData(start)))
      return void this.unrelated.push(name);
    if (isDoubtful || (document && file.isCutShort)) {
      const refusal = 'It is damaged or cut off. Copy or download the archive again.';
      return void this.dumps.push({ name, size: 0, read: async () => ({ refusal }) });
    }
    const whole = document && (await wholeText(plain, document.largest));
    if (whole) return void this.documents.push(...documentsIn(name, whole));

    const isAtHand = file === plain && file.size > 0 && start.length === file.size;
    const isHeld = isAtHand && !inArchive && (this.held += file.size) < HELD_BYTES;
    this.dumps.push({ file: isHeld ? fileOfBytes(name, start) : file, inBundle });
  }
}

/** A file on its own is tried as line protocol when all else fails. A bundle's logs must not be. */
async function seemsData(start: Uint8Array): Promise<boolean> {
  try {
    const { head } = await readHead(new TextSource(fileOfBytes('', start), async () => undefined));
    return (await detect(head, {})) !== undefined;
  } catch (error) {
    if (error instanceof FerulaError) return false;
    throw error;
  }
}

/** Nothing where the file is too large or cannot be read: the import then says what is wrong. */
async function wholeText(file: InputFile, largest: number): Promise<string | undefined> {
  if (file.size > largest) return undefined;
  const text = await readText(file, { enough: largest + 1 }).catch((error: unknown) => {
    if (!(error instanceof FerulaError)) throw error;
  });
  return text && text.length <= largest ? text : undefined;
}

import type { InputFile } from '../../model/import-report';

export interface BlockFiles {
  /** Its folder's, which is its ULID unless someone has renamed it. */
  name: string;
  meta?: InputFile;
  index?: InputFile;
  tombstones?: InputFile;
  /** By the number in their names. */
  chunks: Map<number, InputFile>;
  isMarkedDeleted?: boolean;
}

/** The segments of a log, by number. */
export type Segments = Map<number, InputFile>;

export interface FolderFiles {
  path: string;
  blocks: Map<string, BlockFiles>;
  wal: Segments;
  checkpoints: Map<number, Segments>;
  wbl: Segments;
  /** The names of the snapshots in it, which repeat its blocks. */
  snapshots: string[];
}

const ULID = /^[\dA-HJKMNP-TV-Z]{26}$/;
const BLOCK_FILE =
  /^(?:(.*)\/)?(meta\.json|index|tombstones|deletion-mark\.json|chunks\/(\d{6,9}))$/;
const LOG_FILE = /^(?:(.*)\/)?(wal|wbl)\/(?:checkpoint\.(\d{1,9})\/)?(\d{6,9})$/;
const REPEATED = /^(?:(.*)\/)?(?:chunks_head\/\d+|chunk_snapshot\.[\d.]+\/\d+)$/;
const UNFINISHED = /(?:^|\/)(?:\w{26}|checkpoint\.\d+)\.tmp(?:-for-\w+)?\//;
const HOUSEKEEPING = /^(?:(.*?)\/)?(?:lock|queries\.active|wal\/series_state\.json)$/;

/** Whether a file of this name may turn out to be part of a data folder. */
export const mayBeInFolder = (name: string): boolean =>
  [BLOCK_FILE, LOG_FILE, REPEATED, UNFINISHED, HOUSEKEEPING].some((pattern) => pattern.test(name));

/** Whether a file of this name surely is. */
export const isInFolder = (name: string): boolean =>
  LOG_FILE.test(name) || /(?:^|\/)chunks\/\d{6}$/.test(name);

const isIndex = (start: Uint8Array) => start[0] === 0xba && start[1] === 0xaa && start[2] === 0xd7;

function split(path: string): [parent: string, name: string] {
  const at = path.lastIndexOf('/');
  return [path.slice(0, Math.max(0, at)), path.slice(at + 1)];
}

function entry<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as V;
}

/** Finds the data folders among files, at any depth, by their names. Gives back the files of none. */
export function findFolders<T extends { plain: InputFile; start: Uint8Array }>(
  files: readonly T[],
) {
  const folders = new Map<string, FolderFiles>();
  const folderAt = (path = '') =>
    entry(folders, path, () => ({
      path,
      blocks: new Map(),
      wal: new Map(),
      checkpoints: new Map(),
      wbl: new Map(),
      snapshots: [],
    }));
  const finished = files.filter(({ plain }) => !UNFINISHED.test(plain.name));

  // `index` and `meta.json` are common names, so they alone do not make a block.
  const blockPaths = new Set<string>();
  for (const { plain, start } of finished) {
    const [found, path = '', name] = BLOCK_FILE.exec(plain.name) ?? [];
    if (found && (ULID.test(split(path)[1]) || (name === 'index' && isIndex(start)))) {
      blockPaths.add(path);
    }
  }

  function take(file: InputFile): boolean {
    const [inBlock, path = '', name, chunks] = BLOCK_FILE.exec(file.name) ?? [];
    if (inBlock && blockPaths.has(path)) {
      const [parent, own] = split(path);
      const create = (): BlockFiles => ({ name: own, chunks: new Map() });
      const block = entry(folderAt(parent).blocks, own, create);
      if (chunks) block.chunks.set(Number(chunks), file);
      else if (name === 'deletion-mark.json') block.isMarkedDeleted = true;
      else block[name === 'meta.json' ? 'meta' : name === 'index' ? 'index' : 'tombstones'] = file;
      return true;
    }
    const [inLog, parent, log, checkpoint, segment] = LOG_FILE.exec(file.name) ?? [];
    if (!inLog) return false;
    const folder = folderAt(parent);
    const segments = checkpoint
      ? entry(folder.checkpoints, Number(checkpoint), (): Segments => new Map())
      : folder[log === 'wal' ? 'wal' : 'wbl'];
    segments.set(Number(segment), file);
    return true;
  }

  const others = finished.filter(({ plain }) => !take(plain));
  const isOwn = (name: string) => {
    const found = REPEATED.exec(name) ?? HOUSEKEEPING.exec(name);
    return found !== null && folders.has(found[1] ?? '');
  };
  const rest = others.filter(({ plain }) => !isOwn(plain.name));
  for (const path of [...folders.keys()]) {
    const [found, parent = '', name] = /^(?:(.*)\/)?snapshots\/([^/]+)$/.exec(path) ?? [];
    const owner = found ? folders.get(parent) : undefined;
    owner?.snapshots.push(name);
    if (owner) folders.delete(path);
  }
  return { folders: [...folders.values()], rest };
}

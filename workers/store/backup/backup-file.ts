import { FerulaError } from '../../model/errors';
import type { InputFile } from '../../model/import-report';
import { BLOB_BYTES, blobKeys, type StreamRef } from '../../persist/blob-stream';
import { checksum } from '../../persist/checksum';
import { FORMAT_VERSION, streamsOf, type BackupRecord, type Manifest } from '../manifest';
import { ByteSource } from './byte-source';

/** The first byte starts no UTF-8 text, so no dump is ever taken for a backup. */
const SIGNATURE = Uint8Array.from('\x89FERULA\n', (character) => character.charCodeAt(0));
/** The signature, then three 32-bit numbers: the version, the header's length and its checksum. */
const PREFIX_BYTES = SIGNATURE.length + 12;
const MAX_HEADER_BYTES = 1 << 27;

/** Follows the prefix, as JSON. After it come the blobs of the streams in `carried`, in order. */
export interface BackupHeader {
  id: string;
  created: number;
  /** The full backup that has the streams which this one lacks. */
  base?: BackupRecord;
  manifest: Manifest;
  carried: string[];
}

export interface BackupFile {
  file: InputFile;
  header: BackupHeader;
}

export function encodeHeader(header: BackupHeader): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(header));
  const bytes = new Uint8Array(PREFIX_BYTES + json.length);
  const numbers = new DataView(bytes.buffer, SIGNATURE.length);
  bytes.set(SIGNATURE);
  [FORMAT_VERSION, json.length, checksum(json)].forEach((n, i) =>
    numbers.setUint32(4 * i, n, true),
  );
  bytes.set(json, PREFIX_BYTES);
  return bytes;
}

export function carriedStreams({ manifest, carried }: BackupHeader): StreamRef[] {
  const streams = new Map(manifest.imports.flatMap(streamsOf).map((stream) => [stream.id, stream]));
  return carried.flatMap((id) => streams.get(id) ?? []);
}

export const lengthOf = (streams: readonly StreamRef[]): number =>
  streams.reduce((sum, { length }) => sum + length, 0);

/** Tells a backup by its first bytes. */
export const isBackup = (start: Uint8Array) => SIGNATURE.every((byte, i) => start[i] === byte);

/** Reads only the header, which is enough to refuse a newer file, or a short one of known size. */
export function openBackup(file: InputFile): Promise<BackupFile> {
  return ByteSource.open(file, async (source) => ({
    file,
    header: await readHeader(file, source),
  }));
}

/** Hands over each blob once it has passed its checksum. */
export function readBlobs(
  { file }: BackupFile,
  take: (key: string, bytes: Uint8Array) => Promise<void>,
): Promise<void> {
  return ByteSource.open(file, async (source) => {
    for (const stream of carriedStreams(await readHeader(file, source))) {
      for (const [number, key] of blobKeys(stream).entries()) {
        const length = Math.min(BLOB_BYTES, stream.length - number * BLOB_BYTES);
        const bytes = await takeAll(file, source, length);
        if (checksum(bytes) !== stream.checksums[number]) {
          throw refusal(file, `is damaged: blob ${key} fails its checksum`);
        }
        await take(key, bytes);
      }
    }
    if ((await source.take(1)).length > 0) throw refusal(file, 'has other data after its end');
  });
}

async function readHeader(file: InputFile, source: ByteSource): Promise<BackupHeader> {
  const prefix = await takeAll(file, source, PREFIX_BYTES);
  if (!isBackup(prefix)) throw refusal(file, 'is not a Ferula backup');
  const numbers = new DataView(prefix.buffer, SIGNATURE.length);
  const [version, length, sum] = [0, 4, 8].map((at) => numbers.getUint32(at, true));
  if (version > FORMAT_VERSION) {
    throw new FerulaError(
      'version',
      `${file.name} was made by a newer Ferula (format ${version}; this one reads up to ` +
        `${FORMAT_VERSION}). Nothing was restored. Update Ferula to read it.`,
    );
  }
  const json = length <= MAX_HEADER_BYTES ? await takeAll(file, source, length) : undefined;
  const header = json && version > 0 && checksum(json) === sum ? parseHeader(json) : undefined;
  if (!header) throw refusal(file, 'is damaged: its header fails its checks');
  const whole = PREFIX_BYTES + length + lengthOf(carriedStreams(header));
  if (file.size > 0 && file.size < whole) {
    throw refusal(file, `is truncated: it has ${file.size} of its ${whole} bytes`);
  }
  return header;
}

/** A stream's id becomes a key, and on the command line a file name, so its form is checked. */
function parseHeader(json: Uint8Array): BackupHeader | undefined {
  const isSound = ({ id, length, checksums }: StreamRef) =>
    /^[\da-f-]{36}$/.test(id) && checksums.length === Math.ceil(length / BLOB_BYTES);
  try {
    const header = JSON.parse(new TextDecoder().decode(json)) as BackupHeader;
    const complete = carriedStreams(header).length === header.carried.length;
    return complete && header.manifest.imports.flatMap(streamsOf).every(isSound)
      ? header
      : undefined;
  } catch {
    return undefined;
  }
}

async function takeAll(file: InputFile, source: ByteSource, length: number): Promise<Uint8Array> {
  const bytes = await source.take(length);
  if (bytes.length < length) throw refusal(file, 'is truncated');
  return bytes;
}

function refusal(file: InputFile, cause: string): FerulaError {
  const remedy = 'Nothing was restored. Use another copy of the backup.';
  return new FerulaError('input', `${file.name} ${cause}. ${remedy}`);
}

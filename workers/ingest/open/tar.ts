import { formatCount } from '../../model/counts';
import { decodeText } from '../text/decode';
import { cutOff, type Found } from './archive';
import type { FileWindow, Seekable } from './seekable';

const BLOCK_BYTES = 512;
const MAX_EXTENSION_BYTES = 2 ** 20;

function textAt(bytes: Uint8Array, at: number, length: number): string {
  const field = bytes.subarray(at, at + length);
  const end = field.indexOf(0);
  return decodeText(end < 0 ? field : field.subarray(0, end));
}

/** Octal, or for 8 GiB and more, base 256 behind a marking byte. */
function numberAt(header: Uint8Array, at: number, length: number): number {
  if (header[at] !== 0x80) return Number(`0o0${textAt(header, at, length).trim()}`);
  return header.subarray(at + 1, at + length).reduce((sum, byte) => sum * 256 + byte, 0);
}

/** The oldest tars have no signature, but every header has a checksum. */
export function isTar(header: Uint8Array): boolean {
  if (
    header.length < BLOCK_BYTES ||
    header[0] === 0 ||
    !header.subarray(148, BLOCK_BYTES).includes(0)
  )
    return false;
  let sum = 0;
  for (let i = 0; i < BLOCK_BYTES; i++) sum += i >= 148 && i < 156 ? 0x20 : header[i];
  return sum === numberAt(header, 148, 8) && numberAt(header, 124, 12) >= 0;
}

/** What pax and GNU headers say of the entry after them, under pax's names. */
function readExtension(type: string, body: Uint8Array, fields: Map<string, string>): void {
  if (type !== 'x') fields.set(type === 'L' ? 'path' : 'linkpath', textAt(body, 0, body.length));
  else {
    for (const [, key, value] of decodeText(body).matchAll(/^\d+ ([\w.]+)=(.*)$/gm)) {
      fields.set(key, value);
    }
  }
}

function pathOf(header: Uint8Array): string {
  const prefix = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : '';
  return `${prefix && `${prefix}/`}${textAt(header, 0, 100)}`;
}

export async function* readTar(archive: FileWindow): AsyncGenerator<Found, void> {
  const fields = new Map<string, string>();
  let last: Seekable | undefined;
  let isEnded = false;
  let damagedFrom: number | undefined;
  const damage = (from: number, to: number): Found => ({
    warning: `It is damaged from byte ${formatCount(from)} to byte ${formatCount(to)}, and any file there is missing.`,
  });

  let at = 0;
  while (at + BLOCK_BYTES <= archive.file.size) {
    const header = await archive.read(at, BLOCK_BYTES);
    if (!isTar(header)) {
      // Zeros end an archive, but another may have been appended to it.
      if (header.every((byte) => byte === 0)) isEnded = true;
      else damagedFrom ??= at;
      fields.clear();
      at += BLOCK_BYTES;
      yield undefined;
      continue;
    }
    if (damagedFrom !== undefined) yield damage(damagedFrom, at);
    [isEnded, damagedFrom] = [false, undefined];
    at += BLOCK_BYTES;

    const type = textAt(header, 156, 1);
    let size = /[1-6]/.test(type) ? 0 : numberAt(header, 124, 12);
    if (/[xLK]/.test(type)) {
      readExtension(type, await archive.read(at, Math.min(size, MAX_EXTENSION_BYTES)), fields);
      yield undefined;
    } else {
      const path = fields.get('path') ?? pathOf(header);
      if (/^\d+$/.test(fields.get('size') ?? '')) size = Number(fields.get('size'));
      if (type === 'S' || [...fields.keys()].some((key) => key.startsWith('GNU.sparse'))) {
        const name = fields.get('GNU.sparse.name') ?? path;
        yield { warning: `${name} is stored sparse, and was not read. Pack it without --sparse.` };
      } else if (type === '1') {
        yield { link: path, target: fields.get('linkpath') ?? textAt(header, 157, 100) };
      } else if (/^[07]?$/.test(type) && !path.endsWith('/')) {
        yield { file: (last = archive.section(path, at, size)) };
      } else yield undefined;
      fields.clear();
    }
    at += Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
  }
  if (damagedFrom !== undefined) yield damage(damagedFrom, archive.file.size);
  else if (!isEnded) yield cutOff(last);
}

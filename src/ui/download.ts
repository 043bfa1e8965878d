import { Pacer } from '../../workers/model/task';

/** Long enough for the browser to have started reading the blob. */
const REVOKE_AFTER_MS = 60_000;
const CHUNK_CHARACTERS = 1 << 18;

/** Hands a file to the browser's downloads. */
export function download(name: string, content: Blob | string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(typeof content === 'string' ? new Blob([content]) : content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_AFTER_MS);
}

/**
 * Downloads what `produce` writes; it must await its writes. Nothing is saved if it fails. Each chunk
 * becomes a blob at once, which the browser may keep on disk, so the page's heap stays small.
 */
export async function saveStream<T>(
  name: string,
  produce: (sink: WritableStream<Uint8Array>) => Promise<T>,
): Promise<T> {
  const parts: Blob[] = [];
  const write = (chunk: Uint8Array) =>
    void parts.push(new Blob([chunk as Uint8Array<ArrayBuffer>]));

  const outcome = await produce(new WritableStream({ write }));
  download(name, new Blob(parts));
  return outcome;
}

/** Downloads text that is made piece by piece, without blocking the page. */
export async function saveText(name: string, pieces: Iterable<string>): Promise<void> {
  const pacer = new Pacer();
  const parts: Blob[] = [];
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    parts.push(new Blob([chunk]));
    chunk = '';
    if (pacer.due()) await pacer.pause();
  }
  download(name, new Blob([...parts, chunk]));
}

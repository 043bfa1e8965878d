import { randomUUID } from 'node:crypto';
import { open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { PutAside } from '../../workers/ingest/open/spool';
import { readAt } from './input-files';

async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `ferula-${randomUUID()}`);
  const handle = await open(path, 'wx+', 0o600);
  await rm(path);
  return handle;
}

/** One temporary file for what large archives unpack to. It has no name, so it goes however the process ends. */
export function createScratch(): { putAside: PutAside; close(): Promise<void> } {
  let file: FileHandle | undefined;
  let size = 0;
  return {
    async putAside(bytes) {
      const handle = (file ??= await openNameless());
      await handle.appendFile(bytes);
      const at = (size += bytes.length) - bytes.length;
      return {
        slice: (start, end) => ({
          arrayBuffer: async () => readAt(handle.fd, at + start, at + end),
        }),
      };
    },
    close: async () => file?.close(),
  };
}

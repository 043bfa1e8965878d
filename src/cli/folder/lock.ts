import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { readdir, realpath, rm, symlink } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { FerulaError } from '../../../workers/model/errors';
import { codeOf } from '../system-errors';

const LOCK_NAME = /^lock-(\d+)-[\da-f]{8}$/;

/**
 * Makes this process the folder's only user, until it ends or calls the function returned.
 *
 * Node has no `flock`, and a process id in a file outlives its process. So the lock is a socket
 * that its owner listens on, which stops answering however the owner ends. Each process shows its
 * own socket before it looks for others, so two can never both find themselves alone.
 */
export async function lockFolder(folder: string): Promise<() => void> {
  if (process.platform === 'win32') return lockWithPipe(folder);

  const nonce = randomBytes(4).toString('hex');
  const own = `lock-${process.pid}-${nonce}`;
  // A socket's path has at most about 100 bytes, so the folder is reached through a short link.
  const link = join(tmpdir(), `ferula-${nonce}`);
  await symlink(resolve(folder), link);
  try {
    const server = await listenOn(join(link, own));
    const release = () => {
      server.close();
      rmSync(join(folder, own), { force: true });
    };
    for (const name of await readdir(folder)) {
      const owner = LOCK_NAME.exec(name)?.[1];
      if (owner === undefined || name === own) continue;
      if (await isHeld(join(link, name))) {
        release();
        throw inUse(folder, `process ${owner}`);
      }
      await rm(join(folder, name), { force: true });
    }
    return release;
  } finally {
    await rm(link);
  }
}

/** Windows frees a named pipe with its process, and refuses a second one of the same name. */
async function lockWithPipe(folder: string): Promise<() => void> {
  const name = createHash('sha256')
    .update(await realpath(folder))
    .digest('hex');
  const server = await listenOn(`\\\\.\\pipe\\ferula-${name}`).catch((error) => {
    throw codeOf(error) === 'EADDRINUSE' ? inUse(folder, 'another process') : error;
  });
  return () => server.close();
}

async function listenOn(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(path), 'listening');
  return server;
}

/** When in doubt, it is. */
function isHeld(path: string): Promise<boolean> {
  const socket = connect(path);
  return once(socket, 'connect')
    .then(
      () => true,
      (error) => codeOf(error) !== 'ECONNREFUSED' && codeOf(error) !== 'ENOENT',
    )
    .finally(() => socket.destroy());
}

function inUse(folder: string, owner: string): FerulaError {
  return new FerulaError(
    'denied',
    `${folder} is in use by ${owner}. Stop that server, or give --data another folder.`,
  );
}

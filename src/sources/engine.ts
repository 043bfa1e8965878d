import { createSignal } from 'solid-js';
import type { Persistence } from '../../workers/bridge/protocol';
import type { Engine } from '../../workers/engine/engine';
import type { Change } from '../../workers/model/catalog';
import { FerulaError } from '../../workers/model/errors';
import { Connection } from './connection';

const [persistence, setPersistence] = createSignal<Persistence>();
/** Whether data is kept on disk or only in memory, or why the store was refused. Unset at first. */
export { persistence };

const listeners = new Set<(change: Change) => void>();
const announceChange = (change: Change = {}) => listeners.forEach((listener) => listener(change));

let running: { worker: Worker; connection: Connection } | undefined;
let inMemory = false;

function stop(message: string): void {
  running?.worker.terminate();
  running?.connection.failPending(new FerulaError('execution', message, { code: 'worker' }));
  running = undefined;
}

function start() {
  const worker = new Worker(new URL('../../workers/engine.worker.ts', import.meta.url), {
    type: 'module',
    name: 'ferula',
  });
  const connection = new Connection(worker, announceChange);
  let opened: Persistence | undefined;

  const crashed = () => {
    if (running?.worker !== worker) return;
    if (!opened) {
      // Starting again at once would loop; the next call tries.
      const reason = 'The engine could not start. Reload the page.';
      setPersistence({ kind: 'refused', reason });
      return stop(reason);
    }
    const data = opened.kind === 'disk' ? 'Stored data is safe' : 'Data held in memory was lost';
    stop(`The engine stopped unexpectedly and has been restarted. ${data}; try again.`);
    announceChange();
  };

  worker.addEventListener('error', crashed);
  // Without Web Locks, as on plain HTTP, the error event is the only sign.
  connection.died().then(crashed, () => undefined);
  void connection.open({ inMemory }).then((answer) => setPersistence((opened = answer)));
  return { worker, connection };
}

/** Leaves a store that was refused as it is, and carries on with an empty one in memory. */
export function continueInMemory(): void {
  inMemory = true;
  stop('The engine was restarted.');
  announceChange();
}

function method(name: string) {
  if (name === 'onChange')
    return (listener: (change: Change) => void) => void listeners.add(listener);
  return (...args: unknown[]) => (running ??= start()).connection.call(name, args);
}

/**
 * The engine in its worker, called as if it were here: tasks, errors and a `WritableStream` cross
 * over. If the worker dies, the calls in flight fail and the next one starts another.
 */
export const engine = new Proxy({} as Engine, {
  get: (_, name) => (typeof name === 'string' && name !== 'then' ? method(name) : undefined),
});

import { transfer } from 'comlink';
import type { Change } from '../model/catalog';
import { FerulaError, isKind, messageOf } from '../model/errors';
import { ServedFile } from '../model/served-file';
import type { Progress, Task } from '../model/task';
import type { KeyValueStore } from '../persist/key-value-store';
import { createMemoryStore } from '../persist/memory';
import { buffersOf, isResult, packResult } from './packed-result';
import {
  toFailure,
  type Call,
  type Host,
  type Persistence,
  type Notice,
  type Sink,
} from './protocol';

/** What the host needs of an engine; every other member is a method that the page may call. */
export interface Hosted {
  onChange(listener: (change: Change) => void): unknown;
}

export interface HostParts {
  openDisk(): Promise<KeyValueStore>;
  createEngine(kv: KeyValueStore): Promise<Hosted>;
  notify(notice: Notice): void;
}

const PROGRESS_INTERVAL_MS = 100;

/** The worker's half of the bridge. `connection.ts` in `src/sources` is the page's. */
export function createHost({ openDisk, createEngine, notify }: HostParts): Host {
  const running = new Map<number, AbortController>();
  let engine: Promise<Hosted> | undefined;

  async function openStore(inMemory: boolean): Promise<[KeyValueStore, Persistence]> {
    let reason = 'The stored data was left closed.';
    try {
      if (!inMemory) return [await openDisk(), { kind: 'disk' }];
    } catch (error) {
      if (isKind(error, 'version')) throw error;
      reason = messageOf(error);
    }
    return [createMemoryStore(), { kind: 'memory', reason }];
  }

  function taskFor(id: number, signal: AbortSignal): Task {
    let due = 0;
    const onProgress = (progress: Progress) => {
      const finished = progress.total > 0 && progress.done >= progress.total;
      if (performance.now() < due && !finished) return;
      due = performance.now() + PROGRESS_INTERVAL_MS;
      notify({ notice: 'progress', id, progress });
    };
    return { signal, onProgress };
  }

  async function invoke(call: Call, signal: AbortSignal, sink?: Sink): Promise<unknown> {
    const target = await engine;
    const method: unknown = target && Reflect.get(target, call.method);
    if (typeof method !== 'function') {
      throw new FerulaError('input', `The engine has no method "${call.method}".`);
    }
    const args = call.args.map((arg) => (Array.isArray(arg) ? arg.map(ServedFile.revive) : arg));
    if (call.taskAt !== undefined) args[call.taskAt] = taskFor(call.id, signal);
    if (call.sinkAt !== undefined && sink) {
      args[call.sinkAt] = new WritableStream<Uint8Array>({
        // A view would be cloned with the whole of its buffer.
        write: (chunk) =>
          sink.write(chunk.byteLength < chunk.buffer.byteLength ? chunk.slice() : chunk),
        close: () => sink.close(),
      });
    }
    return method.apply(target, args);
  }

  return {
    async open({ inMemory }) {
      const store = openStore(inMemory);
      engine = store.then(([kv]) => createEngine(kv));
      try {
        (await engine).onChange((change) => notify({ notice: 'change', change }));
        return (await store)[1];
      } catch (error) {
        return { kind: 'refused', reason: messageOf(error), damaged: isKind(error, 'damaged') };
      }
    },

    hold: (lock) =>
      new Promise((held, refused) => {
        navigator.locks.request(lock, () => new Promise(() => held())).catch(refused);
      }),

    async call(call, sink) {
      const controller = new AbortController();
      running.set(call.id, controller);
      try {
        const value = await invoke(call, controller.signal, sink);
        if (!isResult(value)) return { value };
        const result = packResult(value);
        return transfer({ result }, buffersOf(result));
      } catch (error) {
        return { failure: toFailure(error) };
      } finally {
        running.delete(call.id);
      }
    },

    cancel: (id) => running.get(id)?.abort(),
  };
}

import { proxy, wrap, type Endpoint, type Remote } from 'comlink';
import { unpackResult } from '../../workers/bridge/packed-result';
import {
  fromFailure,
  type Call,
  type Host,
  type Persistence,
  type Notice,
  type Reply,
  type Sink,
} from '../../workers/bridge/protocol';
import type { Change } from '../../workers/model/catalog';
import { Pacer, throwIfCanceled, type Task } from '../../workers/model/task';

interface Pending {
  task?: Task;
  fail(error: Error): void;
}

/** The page's half of the bridge to one worker. It ends when that worker does. */
export class Connection {
  private readonly host: Remote<Host>;
  private readonly pending = new Map<number, Pending>();
  private nextId = 0;

  constructor(endpoint: Endpoint, onChange: (change: Change) => void) {
    this.host = wrap<Host>(endpoint);
    endpoint.addEventListener('message', (event) => {
      const data = (event as MessageEvent<Notice>).data;
      if (data.notice === 'change') onChange(data.change);
      if (data.notice === 'progress') this.pending.get(data.id)?.task?.onProgress?.(data.progress);
    });
  }

  open(options: { inMemory: boolean }): Promise<Persistence> {
    return this.host.open(options);
  }

  /** Resolves when the worker is gone. A worker that is killed sends no event, but frees its locks. */
  async died(): Promise<void> {
    const lock = `ferula-worker-${crypto.randomUUID()}`;
    await this.host.hold(lock);
    await navigator.locks.request(lock, () => undefined);
  }

  /**
   * After an abort this still waits for the worker's answer, so that work which had already
   * committed is never reported as canceled. A stream among `args` is aborted if the call fails.
   */
  async call(method: string, args: unknown[]): Promise<unknown> {
    const task = args.find(isTask);
    const stream = args.find((arg) => arg instanceof WritableStream);
    const plain = args.map((arg) => (arg === task || arg === stream ? undefined : arg));
    const call: Call = { id: this.nextId++, method, args: plain };
    if (task) call.taskAt = args.indexOf(task);
    if (stream) call.sinkAt = args.indexOf(stream);
    const writer = stream?.getWriter();
    try {
      const reply = await this.send(call, task, writer && sinkOf(writer));
      if ('failure' in reply) throw fromFailure(reply.failure);
      if ('value' in reply) return reply.value;
      return await unpackResult(reply.result, new Pacer(task?.signal));
    } catch (error) {
      await writer?.abort(error).catch(() => undefined);
      throw error;
    } finally {
      writer?.releaseLock();
    }
  }

  failPending(error: Error): void {
    for (const { fail } of this.pending.values()) fail(error);
  }

  private send(call: Call, task: Task | undefined, sink: Sink | undefined): Promise<Reply> {
    throwIfCanceled(task?.signal);
    const cancel = () => void this.host.cancel(call.id);
    task?.signal?.addEventListener('abort', cancel);
    return new Promise<Reply>((resolve, fail) => {
      this.pending.set(call.id, { task, fail });
      this.host.call(call, sink && proxy(sink)).then(resolve, fail);
    }).finally(() => {
      this.pending.delete(call.id);
      task?.signal?.removeEventListener('abort', cancel);
    });
  }
}

function isTask(value: unknown): value is Task {
  const { signal, onProgress } = (value ?? {}) as Task;
  return signal instanceof AbortSignal || typeof onProgress === 'function';
}

/** A transferred stream would report `close` before the file was written; this waits for it. */
function sinkOf(writer: WritableStreamDefaultWriter<Uint8Array>): Sink {
  return { write: (chunk) => writer.write(chunk), close: () => writer.close() };
}

import { expose } from 'comlink';
import { afterEach, describe, expect, it } from 'vitest';
import { createHost, type HostParts } from '../../workers/bridge/host';
import { FerulaError } from '../../workers/model/errors';
import type { Result } from '../../workers/model/result';
import { Pacer, type Progress, type Task } from '../../workers/model/task';
import { createMemoryStore } from '../../workers/persist/memory';
import { Connection } from './connection';

const ports: MessagePort[] = [];
afterEach(() => ports.splice(0).forEach((port) => port.close()));

/** Both halves of the bridge over a real channel, around an engine made of `methods`. */
async function connect(methods: object, parts: Partial<HostParts> = {}) {
  const { port1, port2 } = new MessageChannel();
  ports.push(port1);
  const host = createHost({
    openDisk: async () => createMemoryStore(),
    createEngine: async () => ({ onChange: () => undefined, ...methods }),
    notify: (notice) => port2.postMessage(notice),
    ...parts,
  });
  expose(host, port2);
  const connection = new Connection(port1, () => undefined);
  return { connection, persistence: await connection.open({ inMemory: false }) };
}

describe('calls', () => {
  it('carry a result across, with shared times, odd labels and histograms', async () => {
    const times = Float64Array.of(1, 2);
    const none = new Float64Array(0);
    const point = { time: 5, count: 1, sum: 2, buckets: [] };
    const result: Result = {
      type: 'matrix',
      series: [
        { labels: JSON.parse('{"__proto__":"a"}'), times, values: Float64Array.of(NaN, -0) },
        { labels: { job: 'a', a: 'job' }, times, values: Float64Array.of(3, 4) },
        { labels: {}, times: none, values: none, histograms: [point] },
        { labels: { job: 'b' }, times: Float64Array.of(9), values: Float64Array.of(Infinity) },
      ],
      warnings: ['careful'],
      infos: [],
      stats: { fragmentsRead: 1, fragmentsTotal: 2, milliseconds: 3, samplesRead: 4 },
    };
    const { connection } = await connect({ query: () => result });
    const arrived = (await connection.call('query', [])) as Result;
    expect(arrived).toEqual(result);
    expect(arrived.series[1].times).toBe(arrived.series[0].times);
    expect(times).toHaveLength(2);
  });

  it('keep the kind and span of an error', async () => {
    const error = new FerulaError('parse', 'Unexpected ")".', { span: { from: 1, to: 2 } });
    const { connection } = await connect({ query: () => Promise.reject(error) });
    const thrown = await connection.call('query', []).catch((reason: unknown) => reason);
    expect(thrown).toBeInstanceOf(FerulaError);
    expect(thrown).toMatchObject({ kind: 'parse', message: error.message, detail: error.detail });
  });

  it('report progress, and stop when aborted', async () => {
    const { connection } = await connect({
      async spin(subject: string, task: Task) {
        task.onProgress?.({ done: 1, total: 9, subject });
        for (const pacer = new Pacer(task.signal); ;) await pacer.pause();
      },
    });
    const controller = new AbortController();
    const seen: Progress[] = [];
    const onProgress = (progress: Progress) => {
      seen.push(progress);
      controller.abort();
    };
    const call = connection.call('spin', ['a', { signal: controller.signal, onProgress }]);
    await expect(call).rejects.toMatchObject({ kind: 'canceled' });
    expect(seen).toEqual([{ done: 1, total: 9, subject: 'a' }]);
  });

  it('fail when the worker is given up', async () => {
    const { connection } = await connect({ hang: () => new Promise(() => undefined) });
    const call = connection.call('hang', []);
    connection.failPending(new Error('gone'));
    await expect(call).rejects.toThrow('gone');
  });
});

describe('a stream', () => {
  async function write(fail: boolean) {
    const { connection } = await connect({
      async save(sink: WritableStream<Uint8Array>) {
        const writer = sink.getWriter();
        await writer.write(Uint8Array.of(1, 2, 3).subarray(1));
        if (fail) throw new FerulaError('damaged', 'Bad blob.');
        await writer.close();
      },
    });
    const events: unknown[] = [];
    const sink = new WritableStream({
      write: (chunk) => void events.push([...chunk]),
      close: () => void events.push('closed'),
      abort: () => void events.push('aborted'),
    });
    await connection.call('save', [sink]).catch(() => events.push('failed'));
    return events;
  }

  it('is closed before the call resolves', async () => {
    expect(await write(false)).toEqual([[2, 3], 'closed']);
  });

  it('is aborted when the call fails', async () => {
    expect(await write(true)).toEqual([[2, 3], 'aborted', 'failed']);
  });
});

describe('opening', () => {
  it('falls back to memory without IndexedDB', async () => {
    const openDisk = () => Promise.reject(new Error('denied'));
    const { connection, persistence } = await connect({ answer: () => 42 }, { openDisk });
    expect(persistence).toEqual({ kind: 'memory', reason: 'denied' });
    expect(await connection.call('answer', [])).toBe(42);
  });

  it('refuses a store from a newer release, on every call', async () => {
    const createEngine = () => Promise.reject(new FerulaError('version', 'Too new.'));
    const { connection, persistence } = await connect({}, { createEngine });
    expect(persistence).toEqual({ kind: 'refused', reason: 'Too new.', damaged: false });
    await expect(connection.call('databases', [])).rejects.toMatchObject({ kind: 'version' });
  });
});

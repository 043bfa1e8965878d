import type { Change } from '../model/catalog';
import { FerulaError, messageOf, type ErrorDetail, type ErrorKind } from '../model/errors';
import type { Progress } from '../model/task';
import type { PackedResult } from './packed-result';

/** One call of an engine method. What cannot be cloned is left out of `args` and named by place. */
export interface Call {
  id: number;
  method: string;
  args: unknown[];
  taskAt?: number;
  sinkAt?: number;
}

/** The page's end of a stream that the worker writes. Each call resolves once the page has done it. */
export interface Sink {
  write(chunk: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

/** A thrown value as plain data. Only a `FerulaError` has a kind. */
export interface Failure {
  message: string;
  kind?: ErrorKind;
  detail?: ErrorDetail;
  stack?: string;
}

export type Reply = { value: unknown } | { result: PackedResult } | { failure: Failure };

/** Where the data is kept, or why the store would not open. */
export type Persistence =
  | { kind: 'disk' }
  | { kind: 'memory'; reason: string }
  | { kind: 'refused'; reason: string; damaged?: boolean };

/** Sent unasked, on the same channel as replies, so that the two keep their order. */
export type Notice =
  { notice: 'change'; change: Change } | { notice: 'progress'; id: number; progress: Progress };

/** What the worker exposes. `open` comes first; calls made before it resolves wait for it. */
export interface Host {
  open(options: { inMemory: boolean }): Promise<Persistence>;
  /** Takes a Web Lock for as long as the worker lives, so that the page sees it die. */
  hold(lock: string): Promise<void>;
  call(call: Call, sink?: Sink): Promise<Reply>;
  cancel(id: number): void;
}

export function toFailure(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof FerulaError) return { message, kind: error.kind, detail: error.detail };
  return { message, stack: error instanceof Error ? error.stack : undefined };
}

export function fromFailure({ message, kind, detail, stack }: Failure): Error {
  return kind ? new FerulaError(kind, message, detail) : new Error(message, { cause: stack });
}

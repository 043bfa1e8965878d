/** What went wrong, in the terms that a caller acts on. */
export type ErrorKind =
  | 'input' // a file, statement or parameter that cannot be used
  | 'parse' // an expression that is not PromQL
  | 'execution' // an expression that cannot run on this data
  | 'limit'
  | 'timeout'
  | 'canceled'
  | 'denied'
  | 'remote'
  | 'quota'
  | 'damaged' // stored bytes that are missing or fail their checksum
  | 'version'; // stored by a newer release

/** Offsets into a text, in UTF-16 units; `to` is exclusive. */
export interface TextSpan {
  from: number;
  to: number;
}

/** Plain data, so that it crosses from the worker to the page. */
export interface ErrorDetail {
  span?: TextSpan;
  /** A stable name for the cause, for views that offer a button for it. */
  code?: string;
  /** Where the error is a question, the answers that are possible. */
  choices?: readonly string[];
}

/** Every failure that a user is meant to read. The message names the cause and the remedy. */
export class FerulaError extends Error {
  override readonly name = 'FerulaError';

  constructor(
    readonly kind: ErrorKind,
    message: string,
    readonly detail: ErrorDetail = {},
  ) {
    super(message);
  }
}

export function isKind(error: unknown, kind: ErrorKind): error is FerulaError {
  return error instanceof FerulaError && error.kind === kind;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

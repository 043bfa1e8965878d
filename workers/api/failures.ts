import { FerulaError, messageOf, type ErrorKind } from '../model/errors';

/** Prometheus's `errorType` for each status. */
const ERROR_TYPES = {
  400: 'bad_data',
  401: 'unauthorized',
  403: 'forbidden',
  404: 'not_found',
  405: 'bad_data',
  413: 'too_large_entry',
  415: 'bad_data',
  422: 'execution',
  499: 'canceled',
  500: 'internal',
  503: 'timeout',
  507: 'unavailable',
} as const;

type Status = keyof typeof ERROR_TYPES;

const STATUSES: Record<ErrorKind, Status> = {
  input: 400,
  parse: 400,
  denied: 403,
  execution: 422,
  limit: 422,
  canceled: 499,
  timeout: 503,
  quota: 507,
  remote: 500,
  damaged: 500,
  version: 500,
};

/** A refusal that only HTTP has a word for. */
export class HttpError extends Error {
  constructor(
    readonly status: Status,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

function statusOf(error: unknown): Status {
  if (error instanceof HttpError) return error.status;
  return error instanceof FerulaError ? STATUSES[error.kind] : 500;
}

/** Prometheus's envelope. InfluxDB's clients read it too: they look only at `error`. */
export function failureEnvelope(error: unknown) {
  return { status: 'error', errorType: ERROR_TYPES[statusOf(error)], error: messageOf(error) };
}

export function failure(error: unknown): Response {
  const headers = error instanceof HttpError ? error.headers : {};
  return Response.json(failureEnvelope(error), { status: statusOf(error), headers });
}

export function readOnlyError(): HttpError {
  return new HttpError(403, 'This server is read-only. Start it with --data DIR to accept writes.');
}

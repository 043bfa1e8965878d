import { FerulaError, isKind } from '../../model/errors';
import type { Server } from '../../model/server';
import { commandForWriting, serverName } from '../address';
import { isSuccess, send, textOf, wait, type Call, type Reply } from '../http';
import { NO_DATABASE, refusalOf, retryAfter } from '../refusals';

const ATTEMPTS = 6;
const LONGEST_WAIT = 60_000;

/** The next step for a refused write, by the server's own words. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/remote.write.receiver/, 'Start Prometheus with --web.enable-remote-write-receiver'],
  [
    /out of bounds|too old|too far/,
    'It takes no samples far behind its newest, or in the future. Push to an empty server, or set out_of_order_time_window',
  ],
  [
    /out.of.order/,
    'It already holds newer samples of that series. Push to an empty server, or set out_of_order_time_window',
  ],
  [
    /duplicate sample/,
    'It already holds another value for that series and time. Compare the two to see which',
  ],
  [/native histograms/, 'Start Prometheus with --enable-feature=native-histograms'],
];

/**
 * Sends one write. By the protocol's rules a 5xx, a 429 and a lost connection are tried again
 * after a growing wait, and any other refusal never is.
 */
export async function deliver(server: Server, call: Call, firstWait = 250): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    const outcome = await send(server, call).catch((error: unknown) => {
      if (isLost(error)) return error;
      throw isKind(error, 'remote') && error.detail.code === 'cors' ? blocked(server, call) : error;
    });
    const isReply = !(outcome instanceof FerulaError);
    if (isReply && isAccepted(outcome)) return;
    const asked = isReply ? retryAfter(outcome) : undefined;
    const mayRetry = !isReply || outcome.status >= 500 || outcome.status === 429;
    if (!mayRetry || attempt === ATTEMPTS || (asked ?? 0) > LONGEST_WAIT) {
      throw isReply ? refusedWrite(server, outcome, call) : outcome;
    }
    await wait(asked ?? firstWait * 2 ** (attempt - 1), call.signal);
  }
}

/** A login page also comes with a 200. */
function isAccepted(reply: Reply): boolean {
  return isSuccess(reply) && !textOf(reply).trimStart().startsWith('<');
}

function isLost(error: unknown): error is FerulaError {
  return (
    error instanceof FerulaError && ['unreachable', 'timeout'].includes(error.detail.code ?? '')
  );
}

function refusedWrite(server: Server, reply: Reply, { url }: Call): FerulaError {
  const atAddress = [404, 405].includes(reply.status) || /unsupported path/.test(textOf(reply));
  return refusalOf(server, reply, ({ words, status }) => {
    const known = ADVICE.find(([pattern]) => pattern.test(words))?.[1];
    if (known || NO_DATABASE.test(words)) return known;
    if (atAddress) {
      return server.product === 'mimir' && url.endsWith('/influx/write')
        ? 'Start Mimir with -distributor.influx-endpoint-enabled, or use remote write'
        : `Check that it takes this format at ${url}`;
    }
    return status === 400 || status === 422
      ? 'Narrow the selector to leave out what it refuses'
      : undefined;
  });
}

function blocked(server: Server, { url }: Call): FerulaError {
  return new FerulaError(
    'remote',
    `The browser may not write to ${serverName(server)} (CORS), as with most servers. Run \`${commandForWriting(server, url)}\` and push from the page that it opens.`,
    { code: 'cors' },
  );
}

import { once } from 'node:events';
import { createServer } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { usageError } from './arguments';
import { causeOf, codeOf } from './system-errors';

export const LOOPBACK = '127.0.0.1';

type Handler = Parameters<typeof getRequestListener>[0];

/** Serves until the process ends, and resolves to the origin. It never tries another port. */
export async function listen(
  handler: Handler,
  { host, port, whenTaken }: { host: string; port: number; whenTaken: string },
): Promise<string> {
  // The engine needs the platform's own Request and Response, which the adapter would replace.
  const listener = getRequestListener(handler, { overrideGlobalObjects: false });
  // As much as Go's servers take: Grafana puts every value of a variable in the URL.
  const server = createServer({ maxHeaderSize: 2 ** 20 }, listener);
  // Longer than clients keep an idle connection, so that none is closed under a request.
  server.keepAliveTimeout = 10 * 60_000;
  await once(server.listen(port, host), 'listening').catch((error) => {
    throw usageError(
      codeOf(error) === 'EADDRINUSE'
        ? `Port ${port} is taken. ${whenTaken}`
        : `Cannot listen on ${host} port ${port}: ${causeOf(error)}.`,
    );
  });
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}

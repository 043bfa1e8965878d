import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

interface StandIn {
  url: string;
  /** Every request so far. */
  requests: IncomingMessage[];
  stop(): Promise<void>;
}

/** A loopback server for what the real ones here will not do. */
export async function startStandIn(
  answer: (url: URL, response: ServerResponse, count: number) => unknown,
): Promise<StandIn> {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    const count = requests.push(request);
    request
      .resume()
      .on('end', () => answer(new URL(request.url ?? '/', 'http://localhost'), response, count));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    async stop() {
      server.closeAllConnections();
      await new Promise((closed) => server.close(closed));
    },
  };
}

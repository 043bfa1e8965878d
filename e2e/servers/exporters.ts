import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { findProgram } from '../setup/programs.mjs';
import { answersAt, freePort, startServer, type RunningServer } from './process';

/** An exporter that answers as the test says, on a free loopback port. */
export async function serveExporter(answer: RequestListener, server = createServer()) {
  await once(server.on('request', answer).listen(0, '127.0.0.1'), 'listening');
  return {
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/** A real Pushgateway that keeps nothing on disk. */
export async function startPushgateway(): Promise<RunningServer> {
  const address = `127.0.0.1:${await freePort()}`;
  const program = findProgram('pushgateway') ?? 'prometheus-pushgateway';
  const args = [`--web.listen-address=${address}`, '--persistence.file='];
  return startServer(program, args, { ready: answersAt(`http://${address}`, '/-/ready') });
}

import { afterAll, beforeAll, expect, it } from 'vitest';
import { isLoadHeader, LoadBlock } from '../../workers/ingest/series-notation/load-block';
import { dialectOf } from '../../workers/promql/dialect';
import { check } from '../../workers/promqltest/check';
import { readEvaluation } from '../../workers/promqltest/evaluation';
import { blocksOf } from '../../workers/promqltest/script';
import { scriptsFor } from '../../workers/promqltest/testing/scripts';
import { createRemoteSource } from '../../workers/remote/source';
import { encodeWriteRequest, WRITE_HEADERS } from '../../workers/remote/wire/write';
import { startPrometheus, type RunningServer } from '../servers';

const VERSION = '2.42';

let server: RunningServer;
beforeAll(async () => {
  server = await startPrometheus();
});
afterAll(() => server.stop());

// The scripts share the server, so no two may use the same metric name, and none may clear.
it.each(scriptsFor(VERSION))('Prometheus gives what $name expects', async ({ text }) => {
  const source = createRemoteSource({ url: server.url, product: 'prometheus', version: VERSION });
  for (const block of blocksOf(text)) {
    const command = block.header.text;
    if (isLoadHeader(command)) {
      const load = new LoadBlock(command);
      for (const line of block.body) load.add(line.text);
      const body = encodeWriteRequest({ series: load.finish(), metadata: [] });
      const request = { method: 'POST', headers: WRITE_HEADERS, body };
      expect((await fetch(`${server.url}/api/v1/write`, request)).status).toBe(204);
    } else {
      const diff = await check(readEvaluation(block), source, dialectOf(VERSION));
      expect.soft(diff, command).toEqual([]);
    }
  }
});

import { afterAll, beforeAll, expect, it } from 'vitest';
import { createEngine } from '../../workers/engine/engine';
import { isLoadHeader, LoadBlock } from '../../workers/ingest/series-notation/load-block';
import { FerulaError } from '../../workers/model/errors';
import type { ServerIdentity } from '../../workers/model/server';
import type { SourceRef } from '../../workers/model/source';
import { createMemoryStore } from '../../workers/persist/memory';
import { dialectOf } from '../../workers/promql/dialect';
import { check } from '../../workers/promqltest/check';
import { readEvaluation } from '../../workers/promqltest/evaluation';
import { blocksOf } from '../../workers/promqltest/script';
import { scriptsFor } from '../../workers/promqltest/testing/scripts';
import { identifyServer } from '../../workers/remote/identify';
import { createRemoteSource } from '../../workers/remote/source';
import { encodeWriteRequest, WRITE_HEADERS } from '../../workers/remote/wire/write';
import { startPrometheus, type RunningServer } from '../servers';

const VERSION = '2.42';

let server: RunningServer;
let identity: ServerIdentity;
const engine = await createEngine(createMemoryStore());
beforeAll(async () => {
  server = await startPrometheus();
  identity = await identifyServer({ url: server.url });
});
afterAll(() => server.stop());

// The scripts share the server, so no two may use the same metric name, and none may clear.
it.each(scriptsFor(VERSION))('Prometheus gives what $name expects', async ({ name, text }) => {
  const remote = { url: server.url, ...identity };
  const holds = name.startsWith('common/') || identity.version?.startsWith(`${VERSION}.`);
  for (const block of blocksOf(text)) {
    const command = block.header.text;
    if (isLoadHeader(command)) {
      const load = new LoadBlock(command);
      for (const line of block.body) load.add(line.text);
      const series = [...load.finish()];
      const body = encodeWriteRequest({ series, metadata: [] });
      const request = { method: 'POST', headers: WRITE_HEADERS, body };
      expect((await fetch(`${server.url}/api/v1/write`, request)).status).toBe(204);
      if (!holds) await engine.writeSeries({ db: 'prom', series });
    } else if (holds) {
      const dialect = dialectOf(identity.version);
      const diff = await check(readEvaluation(block), createRemoteSource(remote), dialect);
      expect.soft(diff, command).toEqual([]);
    } else {
      // Another version answers otherwise by design, and then so must its dialect here.
      const { query, grid } = readEvaluation(block);
      const answerOf = (ref: SourceRef) =>
        engine.queryRange(ref, { query, ...grid }).then(
          ({ series }) =>
            series.map(({ labels, times, values }) => ({
              labels,
              times: [...times],
              values: [...values].map((value) => value.toPrecision(12)),
            })),
          (error) => (error instanceof FerulaError ? 'refused' : Promise.reject(error)),
        );
      const ours = await answerOf({ kind: 'local', db: 'prom', dialect: identity.version });
      expect.soft(ours, command).toEqual(await answerOf({ kind: 'remote', server: remote }));
    }
  }
});

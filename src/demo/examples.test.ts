import { beforeAll, expect, it } from 'vitest';
import { generateDemo } from '../../workers/demo/generate';
import { createEngine, type Engine } from '../../workers/engine/engine';
import type { SourceRef } from '../../workers/model/source';
import { createMemoryStore } from '../../workers/persist/memory';
import { EXAMPLES } from './examples';

const MINUTE = 60_000;
const end = Date.UTC(2024, 4, 1, 12);
const ref: SourceRef = { kind: 'local', db: 'demo' };
let engine: Engine;

beforeAll(async () => {
  engine = await createEngine(createMemoryStore());
  await engine.buildDemo({ db: 'demo', now: end });
});

const graph = (query: string) =>
  engine.queryRange(ref, { query, start: end - 240 * MINUTE, end, step: MINUTE });

/** The labels of the series whose values pass the test somewhere, in the example of that title. */
async function standingOut(title: string, test: (value: number) => boolean) {
  const { series } = await graph(EXAMPLES.find((example) => example.title === title)?.query ?? '');
  return series.filter(({ values }) => values.some(test)).map(({ labels }) => labels);
}

it.each(EXAMPLES)('$title returns data, and no warning', async ({ query }) => {
  const { series, warnings, infos } = await graph(query);
  expect(series.length).toBeGreaterThan(0);
  expect(series.filter(({ values }) => !values.some(Number.isFinite))).toEqual([]);
  expect([...warnings, ...infos]).toEqual([]);
});

it('shows what the notes say that it shows', async () => {
  const pod = { instance: 'checkout-2:8080' };
  expect(await standingOut('Divide errors by requests', (v) => v > 0.02)).toEqual([
    { job: 'checkout' },
  ]);
  expect(await standingOut('Who is failing?', (v) => v > 0.02)).toEqual([pod]);
  expect(await standingOut('Did it go down?', (v) => v === 0)).toMatchObject([pod]);
  expect(await standingOut('Match on some labels', (v) => v > 0.95)).toMatchObject([
    { pod: 'checkout-2' },
  ]);
  expect(await standingOut('What changed?', (v) => v > 2)).toEqual([{ version: '2.4.0' }]);
  expect(await standingOut('See a disk fill up', (v) => v < 0)).toMatchObject([
    { instance: 'node-3:9100' },
  ]);
});

it('is the same each time, and takes the place of the one before', async () => {
  const sums = () =>
    generateDemo(end).series.map(({ samples }) => samples.values.reduce((a, b) => a + b));
  expect(sums()).toEqual(sums());
  await engine.buildDemo({ db: 'demo', now: end });
  expect(await engine.imports()).toMatchObject([{ kind: 'demo' }]);
});

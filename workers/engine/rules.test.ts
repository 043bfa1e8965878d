import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { fileOf } from '../ingest/testing/importing';
import { backUp, openEngine, run } from './testing/stored';

const ref = { kind: 'local', db: 'prom' } as const;
const START = 1_700_000_000_000;
const MINUTE = 60_000;

/** A series of `x` for each key, with a sample a minute. */
async function engineWith(values: Record<string, number[]>) {
  const engine = await openEngine();
  const lines = Object.entries(values).flatMap(([id, list]) =>
    list.map((value, i) => `x,id=${id} value=${value} ${START + i * MINUTE}`),
  );
  const { id: importId } = await engine.importFiles([new File([lines.join('\n')], 'x.lp')]);

  /** Each series' stored samples, as `minute:value`. */
  async function stored(selector: string) {
    const { series } = await engine.query(ref, {
      query: `${selector}[1y]`,
      time: START + 30_000 * MINUTE,
    });
    return series.map(({ times, values }) =>
      [...times].map((time, i) => `${(time - START) / MINUTE}:${values[i]}`).join(' '),
    );
  }
  return { engine, importId, stored };
}

const file = (...groups: object[]) =>
  stringify({ groups: groups.map((group, i) => ({ name: `g${i}`, ...group })) });
const COUNTING = file({ rules: [{ record: 'n', expr: '(n + 1) or sum(x)' }] });

test('a run replaces the last in one commit, without reading it, and can be removed', async () => {
  const { engine, stored } = await engineWith({ a: [5, 5, 5] });
  await engine.runRules(ref, COUNTING);
  await engine.idle();
  let commits = 0;
  await engine.onChange(() => commits++);
  await engine.forgetRuleAnswers();
  await engine.runRules(ref, COUNTING);
  expect([commits, await stored('n')]).toEqual([1, ['0:5 1:6 2:7']]);

  await engine.runRules(
    ref,
    file({
      rules: [
        { record: 'x', expr: 'x * 2' },
        { record: 'm', expr: 'n' },
      ],
    }),
  );
  expect(await stored('{__name__=~"n|m"}')).toEqual([]);
  const { stored: output, remarks } = await engine.tryRules(ref, {
    text: file({ rules: [{ record: 'x', expr: '1' }] }),
  });
  expect(remarks).toMatchObject([{ message: expect.stringContaining('already has x') }]);
  await engine.removeImport(output?.importId ?? '');
  expect(await stored('x')).toEqual(['0:5 1:5 2:5']);
});

test('the output is out of date once rules or data change, and goes with the data on the next run', async () => {
  const { engine, importId } = await engineWith({ a: [5, 5] });
  const isCurrent = async (text: string) =>
    (await engine.tryRules(ref, { text })).stored?.isCurrent;
  expect(await isCurrent(COUNTING)).toBeUndefined();
  await engine.runRules(ref, COUNTING);
  expect(await isCurrent(`# A comment.\n${COUNTING}`)).toBe(true);
  expect(await isCurrent(COUNTING.replace('1', '2'))).toBe(false);
  await engine.removeImport(importId);
  expect(await engine.tryRules(ref, { text: COUNTING })).toMatchObject({
    series: 0,
    stored: { isCurrent: false },
  });
  await engine.runRules(ref, COUNTING);
  expect(await engine.imports()).toEqual([]);
});

test('the output is out of date once an older run is restored, or one field of a row is deleted', async () => {
  const { engine } = await engineWith({ a: [5, 5] });
  const isCurrent = async () => (await engine.tryRules(ref, { text: COUNTING })).stored?.isCurrent;
  await run(engine, `INSERT y a=1,b=2 ${START}`);
  await engine.runRules(ref, file({ rules: [{ record: 'old', expr: 'x' }] }));
  const backup = fileOf(await backUp(engine));
  await engine.runRules(ref, COUNTING);
  await engine.restore([backup]);
  expect(await isCurrent()).toBe(false);
  await engine.runRules(ref, COUNTING);
  expect(await isCurrent()).toBe(true);
  await engine.deleteSeries({ db: 'prom', match: ['y_a'] });
  expect(await isCurrent()).toBe(false);
});

test('groups read one another in any order, and an edit reaches the rules that read it', async () => {
  const { engine, stored } = await engineWith({ a: [1, 2, 3, 4, 5] });
  const text = file(
    {
      rules: [
        { record: 'reader', expr: 'slow + 0.5' },
        { record: 'ping', expr: 'pong + 1 or vector(0)' },
      ],
    },
    {
      interval: '2m',
      rules: [
        { record: 'slow', expr: 'x * 10' },
        { record: 'pong', expr: 'ping * 10' },
      ],
    },
    { query_offset: '30s', labels: { team: 'a' }, rules: [{ record: 'late', expr: 'x' }] },
  );
  await engine.runRules(ref, text);
  expect(await stored('reader')).toEqual(['0:10.5 1:10.5 2:30.5 3:30.5 4:50.5']);
  expect(await stored('ping')).toEqual(['0:0 1:1 2:1 3:11 4:11']);
  expect(await stored('late{team="a"}')).toEqual(['0.5:1 1.5:2 2.5:3 3.5:4']);
  await engine.runRules(ref, text.replace('x * 10', 'x * 0'));
  expect(await stored('reader')).toEqual(['0:0.5 1:0.5 2:0.5 3:0.5 4:0.5']);
});

test('an evaluation that fails writes nothing, and the others go on', async () => {
  const { engine, stored } = await engineWith({ a: [1, 1, 1, 1, 1], b: [0, 0, 1, 0, 0] });
  const { remarks } = await engine.runRules(
    ref,
    file(
      {
        rules: [
          { record: 'joined', expr: 'vector(1) * on () (x > 0)' },
          { record: 'clash', expr: 'x > 0', labels: { id: 'any' } },
          { alert: 'Clash', expr: 'x > 0', for: '3m', labels: { id: 'any' } },
        ],
      },
      {
        limit: 1,
        rules: [
          { record: 'few', expr: 'x > 0' },
          { alert: 'Few', expr: 'x > 0', for: '1m' },
        ],
      },
    ),
  );
  expect(await stored('{__name__=~"joined|clash|few"}')).toEqual(Array(3).fill('0:1 1:1 3:1 4:1'));
  // A failure leaves an alert as it was, but going over the limit clears it.
  expect(await stored('ALERTS{alertstate="firing"}')).toEqual(['3:1 4:1', '1:1 4:1']);
  expect(remarks.map(({ message }) => message.split(': ')[0])).toEqual(
    Array(5).fill('1 evaluation failed, the first at 2023-11-14T22:15:20Z'),
  );
});

test('a range of many queries is one history, and one of too many is refused', async () => {
  const values = Array.from({ length: 25_000 }, (_, i) => Number(i >= 9995 && i < 20_005));
  const { engine } = await engineWith({ a: values });
  const rules = [
    { record: 'high', expr: 'x > 0' },
    { alert: 'High', expr: 'high', for: '10m' },
  ];
  const report = await engine.tryRules(ref, {
    text: file({ rules }, { interval: '1s', rules: [{ record: 'y', expr: 'x' }] }),
  });
  expect(report.rules[1].overview).toEqual([
    { state: 'pending', start: START + 9995 * MINUTE, end: START + 10_005 * MINUTE },
    { state: 'firing', start: START + 10_005 * MINUTE, end: START + 20_005 * MINUTE },
  ]);
  expect(report.rules[2].failure).toContain('interval of 2s or more');
});

test('native histograms are recorded, and later rules read them', async () => {
  const engine = await openEngine();
  await engine.buildDemo({ db: ref.db, now: START });
  const expr = 'sum(rate(demo_checkout_duration_seconds[5m]))';
  const rules = [
    { record: 'h', expr },
    { record: 'q', expr: 'histogram_quantile(0.9, h)' },
  ];
  await engine.runRules(ref, file({ rules }));
  const time = ((await engine.timeSpan(ref))?.start ?? 0) + 60 * MINUTE;
  const [direct, ...recorded] = await Promise.all(
    [`histogram_quantile(0.9, ${expr})`, 'histogram_quantile(0.9, h)', 'q'].map(
      async (query) => (await engine.query(ref, { query, time })).series[0].values[0],
    ),
  );
  expect(recorded).toEqual([direct, direct]);
});

import { expect, test } from 'vitest';
import { placedPanels } from '../dashboard/placed';
import { createMemoryStore } from '../persist/memory';
import type { Engine } from './engine';
import { backUp, openEngine } from './testing/stored';

const file = (uid: string, title: string) => ({
  name: 'd.json',
  text: JSON.stringify({ uid, title, panels: [] }),
});
const titles = async (engine: Engine) =>
  (await engine.dashboards()).map(({ title }) => title).sort();

test('dashboards are kept, replaced by newer versions, backed up and removed', async () => {
  const kv = createMemoryStore();
  const engine = await openEngine(kv);
  await engine.addDashboards([file('a', 'Old'), file('b', 'Other')]);
  const backup = new File([new Uint8Array(await backUp(engine))], 'all.ferula');
  await new Promise((later) => setTimeout(later, 2));
  await engine.addDashboards([file('a', 'New')]);
  expect(await titles(await openEngine(kv))).toEqual(['New', 'Other']);

  const fresh = await openEngine();
  await fresh.openFiles([backup]);
  expect(await titles(fresh)).toEqual(['Old', 'Other']);

  await engine.openFiles([backup]);
  expect(await titles(engine)).toEqual(['New', 'Other']);
  await engine.removeDashboard('a');
  expect(await titles(engine)).toEqual(['Other']);
});

test("every panel of the demo's dashboard has data", async () => {
  const engine = await openEngine();
  const source = { kind: 'local', db: 'demo' } as const;
  await engine.buildDemo({ db: source.db, now: 1_700_000_000_000 });
  await engine.addDemoDashboard();
  const dashboard = await engine.dashboard((await engine.dashboards())[0].importId);
  if (!dashboard) throw new Error('It was not kept.');
  const view = await engine.viewDashboard(source, dashboard, {});
  const timing = { ...view, utcOffset: 0, isRelative: true, width: 400 };
  const outcomes = await Promise.all(
    placedPanels(view.layout).map((job) => engine.runPanel(source, job, timing)),
  );
  const flawed = outcomes.filter(
    ({ display, notes, queries }) =>
      !display || notes.length > 0 || queries.some(({ series }) => !series),
  );
  expect([outcomes.length > 10, flawed]).toEqual([true, []]);
});

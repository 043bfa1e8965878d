import { createEngine } from '../../engine/engine';
import type { SourceRef } from '../../model/source';
import { createMemoryStore } from '../../persist/memory';
import type { Display } from '../display/display';
import { readDashboard } from '../file/read';
import { placedPanels } from '../placed';
import type { ViewRequest } from '../view';
import { SHOP } from './shop';

const source: SourceRef = { kind: 'local', db: 'prom' };
const engine = await createEngine(createMemoryStore());
await engine.importFiles([new File([SHOP], 'shop.om')]);

/** Loads a dashboard's JSON on the shop's data, and runs every panel. */
export async function runAll(json: object, request: ViewRequest = {}) {
  const view = await engine.viewDashboard(source, readDashboard({ title: 'Shop', json }), request);
  const { range, scrapeInterval, utcOffset = 0 } = view;
  const timing = { range, scrapeInterval, utcOffset, isRelative: !request.range, width: 1000 };
  const panels = await Promise.all(
    placedPanels(view.layout).map(async (placed) => {
      const outcome = await engine.runPanel(source, placed, timing);
      return { ...placed, ...outcome, exprs: outcome.queries.map(({ request }) => request.query) };
    }),
  );
  return { view, panels };
}

/** What one panel shows, which must be of this kind. */
export async function displayOf<Kind extends Display['kind']>(kind: Kind, panel: object) {
  const [{ display, message }] = (await runAll({ panels: [panel] })).panels;
  if (display?.kind !== kind) throw new Error(`No ${kind}: ${message}`);
  return display as Display & { kind: Kind };
}

import type { Dashboard } from '../dashboard/dashboard';
import type { SavedDashboard } from '../dashboard/file/find';
import type { Timing } from '../dashboard/steps';
import type { PanelJob, ViewRequest } from '../dashboard/view';
import { isKind } from '../model/errors';
import type { OpenedDocument } from '../model/opened-files';
import type { SourceRef } from '../model/source';
import type { Task } from '../model/task';
import type { Snapshot } from '../store/snapshot';
import type { Transaction } from '../store/transaction';
import type { EngineContext } from './context';

const load = () => import('../dashboard/index');

/**
 * Each dashboard is an import without rows, with its JSON attached. The newest come first, as a
 * restore may bring an older version back. One that is damaged has no JSON, but can be removed.
 */
async function keptIn(snapshot: Snapshot) {
  const imports = snapshot.imports().filter(({ kind }) => kind === 'dashboard');
  return Promise.all(
    imports.reverse().map(async ({ id, name }) => {
      const saved = await snapshot.report<SavedDashboard>(id).catch((error) => {
        if (!isKind(error, 'damaged')) throw error;
      });
      return { importId: id, id: saved?.id ?? id, title: name };
    }),
  );
}

/** Stores dashboards, each in place of its earlier versions. */
async function keepDashboards(tx: Transaction, all: readonly SavedDashboard[]) {
  const latest = new Map(all.map((saved) => [saved.id, saved]));
  for (const { id, importId } of await keptIn(await tx.snapshot())) {
    if (latest.has(id)) tx.removeImport(importId);
  }
  for (const saved of latest.values())
    tx.beginImport({ kind: 'dashboard', name: saved.title }).attach(saved);
}

/** Grafana dashboards, on any source. The code loads on first use. */
export function dashboards({ store, source }: EngineContext) {
  return {
    /** Keeps the dashboards of every file that can be read, and says why the others cannot. */
    async addDashboards(files: Omit<OpenedDocument, 'kind'>[]) {
      const { saved, refusals } = await (await load()).readFiles(files);
      if (saved.length > 0) await store.write((tx) => keepDashboards(tx, saved));
      return { ids: saved.map(({ id }) => id), refusals };
    },

    /** Resolves to its id. */
    async addDemoDashboard() {
      const { DEMO_DASHBOARD } = await import('../demo/dashboard');
      await store.write((tx) => keepDashboards(tx, [DEMO_DASHBOARD]));
      return DEMO_DASHBOARD.id;
    },

    /** The last added first. */
    async dashboards() {
      const kept = await store.read(keptIn);
      return kept.filter((one) => kept.find(({ id }) => id === one.id) === one);
    },

    async dashboard(importId: string): Promise<Dashboard | undefined> {
      const saved = await store.read((snapshot) => snapshot.report<SavedDashboard>(importId));
      return saved && (await load()).readDashboard(saved);
    },

    removeDashboard: (id: string) =>
      store.write(async (tx) => {
        for (const one of await keptIn(await tx.snapshot()))
          if (one.id === id) tx.removeImport(one.importId);
      }),

    /** Loads the variables and makes the repeats. It runs no panel. */
    viewDashboard: async (
      ref: SourceRef,
      dashboard: Dashboard,
      request: ViewRequest,
      task?: Task,
    ) => (await load()).viewDashboard(dashboard, source(ref), request, task),
    runPanel: async (ref: SourceRef, job: PanelJob, timing: Timing, task?: Task) =>
      (await load()).runPanel(job, source(ref), timing, task),
  };
}

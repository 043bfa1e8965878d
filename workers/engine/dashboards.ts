import type { Dashboard } from '../dashboard/dashboard';
import type { Timing } from '../dashboard/steps';
import type { PanelJob, ViewRequest } from '../dashboard/view';
import type { SourceRef } from '../model/source';
import type { Task } from '../model/task';
import type { EngineContext } from './context';

const load = () => import('../dashboard/index');

/** Grafana dashboards, on any source. The code loads on first use. */
export function dashboards({ source }: EngineContext) {
  return {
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

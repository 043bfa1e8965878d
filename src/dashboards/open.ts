import { FerulaError } from '../../workers/model/errors';
import type { OpenedDocument } from '../../workers/model/opened-files';
import { catalogSettled } from '../sources/current';
import { engine } from '../sources/engine';
import { showDashboard } from './state';

/** Keeps the files' dashboards and shows the first. It then throws if any file could not be read. */
export async function openDashboardFiles(files: OpenedDocument[]): Promise<void> {
  const { ids, refusals } = await engine.addDashboards(files);
  await catalogSettled();
  if (ids.length > 0) showDashboard(ids[0]);
  if (refusals.length > 0) throw new FerulaError('input', refusals.join('\n'));
}

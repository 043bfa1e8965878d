import { isKind, messageOf } from '../../model/errors';
import { checkLimit, type Dashboard, type Layout, type Section } from '../dashboard';
import { Json } from '../json';
import { readClassic } from './classic';
import { findDashboards, type SavedDashboard } from './find';
import { readV2 } from './v2';

/** Throws only for a dashboard that is past a limit. Whatever else is wrong stays in its panel. */
export function readDashboard({ title, json }: Omit<SavedDashboard, 'id'>): Dashboard {
  const root = new Json(json);
  const dashboard = { title, ...(root.has('elements') ? readV2 : readClassic)(root) };
  const sections = sectionsOf(dashboard.layout);
  const variables = [dashboard, ...sections].flatMap((owner) => owner.variables);
  checkLimit('sections', sections.length, 'The dashboard');
  checkLimit('variables', variables.length, 'The dashboard');
  return dashboard;
}

/** The dashboards of the files that can be read and are within the limits, and why the rest are not. */
export async function readFiles(files: readonly { name: string; text: string }[]) {
  const saved: SavedDashboard[] = [];
  const refusals: string[] = [];
  for (const { name, text } of files) {
    try {
      const found = await findDashboards(name, text);
      found.forEach(readDashboard);
      saved.push(...found);
    } catch (error) {
      refusals.push((isKind(error, 'limit') ? `${name}: ` : '') + messageOf(error));
    }
  }
  return { saved, refusals };
}

function sectionsOf(layout: Layout): Section[] {
  if (layout.kind === 'grid') return [];
  return layout.sections.flatMap((section) => [section, ...sectionsOf(section.layout)]);
}

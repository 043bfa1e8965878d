import type { DocumentKind, OpenedDocument } from '../../workers/model/opened-files';
import type { Handoff } from '../explorer/panel/menu';
import { currentScreenId } from '../ui/navigation';

/** The other screens that a panel's menu can take its query to. */
export const HANDOFFS: readonly Handoff[] = [
  {
    label: 'Compare with a server',
    icon: 'server',
    async open({ query, start, end, step }) {
      const { openInCompare } = await import('../compare/open');
      openInCompare({ mode: 'one', query, window: { duration: end - start, end }, step });
    },
  },
  {
    label: 'Make a rule',
    icon: 'bell',
    open: async (request) => (await import('../rules/open')).makeRule(request),
  },
];

async function toRules(documents: OpenedDocument[]): Promise<void> {
  await (await import('../rules/open')).openRuleFiles(documents);
}

/** The screen that takes each kind of document. The last that gets one stays in view. */
const TAKERS: Record<DocumentKind, (documents: OpenedDocument[]) => Promise<void>> = {
  rules: toRules,
  alertmanager: toRules,
  dashboard: async (documents) =>
    (await import('../dashboards/open')).openDashboardFiles(documents),
};

export async function showDocuments(documents: OpenedDocument[]): Promise<void> {
  if (currentScreenId() === 'compare' && documents.every(({ kind }) => kind !== 'alertmanager')) {
    return (await import('../compare/open')).compareQueriesOf(documents);
  }
  for (const take of new Set(Object.values(TAKERS))) {
    const own = documents.filter(({ kind }) => TAKERS[kind] === take);
    if (own.length > 0) await take(own);
  }
}

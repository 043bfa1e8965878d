import type { DocumentKind, OpenedDocument } from '../../workers/model/opened-files';
import type { Handoff } from '../explorer/panel/menu';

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

/** The screen that takes each kind of document. The last that gets one stays in view. */
const TAKERS: Record<DocumentKind, (documents: OpenedDocument[]) => Promise<void>> = {
  rules: async (documents) => (await import('../rules/open')).openRuleFiles(documents),
};

export async function showDocuments(documents: OpenedDocument[]): Promise<void> {
  for (const [kind, take] of Object.entries(TAKERS)) {
    const own = documents.filter((document) => document.kind === kind);
    if (own.length > 0) await take(own);
  }
}

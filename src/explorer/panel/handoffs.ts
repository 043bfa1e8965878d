import type { RangeQuery } from '../../../workers/model/source';
import type { IconName } from '../../ui/Icon';

interface Handoff {
  label: string;
  icon: IconName;
  /** Gets the panel's query, with its variables filled in, and its range and step. */
  open(request: RangeQuery): void;
}

/** The other screens that a panel's menu can take its query to. */
export const HANDOFFS: readonly Handoff[] = [
  {
    label: 'Compare with a server',
    icon: 'server',
    async open({ query, start, end, step }) {
      const { openInCompare } = await import('../../compare/open');
      openInCompare({ mode: 'one', query, window: { duration: end - start, end }, step });
    },
  },
  {
    label: 'Make a rule',
    icon: 'bell',
    open: async (request) => (await import('../../rules/open')).makeRule(request),
  },
];

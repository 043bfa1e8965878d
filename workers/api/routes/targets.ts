import type { TargetStatus } from '../../model/scrape';
import { formatDuration, formatIsoTime } from '../../model/time';
import { success } from '../responses';
import type { Route } from '../route';

function describe({ job, url, labels, discoveredLabels, interval, timeout, last }: TargetStatus) {
  return {
    discoveredLabels,
    labels,
    scrapePool: job,
    scrapeUrl: url,
    globalUrl: url,
    lastError: last?.error ?? '',
    lastScrape: last ? formatIsoTime(last.time) : '0001-01-01T00:00:00Z',
    lastScrapeDuration: (last?.duration ?? 0) / 1000,
    health: last ? (last.error ? 'down' : 'up') : 'unknown',
    scrapeInterval: formatDuration(interval),
    scrapeTimeout: formatDuration(timeout),
  };
}

export const TARGETS_ROUTE: Route = {
  methods: ['GET'],
  paths: ['/targets'],
  answer({ targets, parameters }) {
    const { active = [], dropped = [] } = targets?.() ?? {};
    const state = parameters.text('state')?.toLowerCase() ?? 'any';
    const pool = parameters.text('scrapePool');
    const wants = (kind: string, job: string) =>
      ['any', kind].includes(state) && job === (pool ?? job);
    return success({
      activeTargets: active.filter(({ job }) => wants('active', job)).map(describe),
      droppedTargets: dropped
        .filter(({ job }) => wants('dropped', job))
        .map((discoveredLabels) => ({ discoveredLabels })),
    });
  },
};

import type { PullReport } from '../../../workers/engine/public';
import { formatLabels } from '../../../workers/model/labels';
import type { Server } from '../../../workers/model/server';
import {
  forwardCommand,
  forwardedUrl,
  traitsOf,
  type Loss,
  type PushFormat,
  type PushReport,
} from '../../../workers/remote/public';
import { formatCount, formatTime, plural } from '../../ui/format';

/** How a pull or a push ended, in words. Backticks mark code. */
export interface Outcome {
  tone: 'success' | 'warning' | 'error';
  title: string;
  details: string[];
}

export const amount = (samples: number, series: number): string =>
  `${plural(samples, 'sample')} of ${plural(series, 'series', 'series')}`;

export function pullOutcome(report: PullReport, server: Server, db: string): Outcome {
  const { method, series, samples, staleMarkers, warnings } = report;
  if (series === 0) {
    const details = ['The server has no samples for that selector in that range.', ...warnings];
    return { tone: 'warning', title: 'Nothing was pulled', details };
  }
  const hasMarkers = method === 'remote-read' || traitsOf(server).lossy;
  const staleness = hasMarkers
    ? `They came by ${method.replace('-', ' ')}, with ${plural(staleMarkers, 'staleness marker')}.`
    : withoutMarkers(server);
  return {
    tone: hasMarkers && warnings.length === 0 ? 'success' : 'warning',
    title: `Pulled ${amount(samples, series)} into ${db}`,
    details: [staleness, ...warnings],
  };
}

function withoutMarkers(server: Server): string {
  const mayHelp = traitsOf(server).remoteRead && !forwardedUrl(server, server.url);
  const why = mayHelp
    ? `Only remote read carries them, and a browser reaches that through \`${forwardCommand(server.url)}\`.`
    : 'Only remote read carries them, and this server does not offer it.';
  return `Staleness markers are missing, so a series that ended lingers here for five minutes. ${why}`;
}

const LOSSES: Readonly<Record<Loss, string>> = {
  other: 'Servers drop samples outside their retention.',
  nan: 'VictoriaMetrics stores no NaN.',
  histogram: 'Some servers drop native histograms, as VictoriaMetrics does before 1.143.',
  labels:
    'Some of those series have over 30 labels, and servers limit that: VictoriaMetrics by `-maxLabelsPerTimeseries`.',
};

export function pushOutcome(
  { series, sent, skipped, check }: PushReport,
  format: PushFormat,
): Outcome {
  const title = `Sent ${amount(sent, series)}`;
  const left =
    skipped > 0
      ? [
          format === 'line-protocol'
            ? `Line protocol cannot carry ${plural(skipped, 'other sample')}, such as NaN, histograms and staleness markers. Remote write can.`
            : `This server stores no native histograms, so ${plural(skipped, 'other sample')} stayed here.`,
        ]
      : [];
  if ('failure' in check) {
    return {
      tone: 'warning',
      title,
      details: [`Whether they arrived could not be checked. ${check.failure}`, ...left],
    };
  }
  const { found, changed, converted, missing, losses, firstMissing } = check;
  const arrived = firstMissing
    ? `The server accepted them, but a query does not find ${formatCount(missing)}, first \`${formatLabels(firstMissing.labels)}\` at ${formatTime(firstMissing.time)}. ${losses.map((loss) => LOSSES[loss]).join(' ')}`
    : `A query finds all ${formatCount(found)} on the server.`;
  const rounded =
    changed > 0
      ? [`${plural(changed, 'value')} came back changed, as from storage that rounds.`]
      : [];
  const classic =
    converted > 0
      ? [
          `It converted ${plural(converted, 'native histogram')} to series named \`_bucket\` (by \`vmrange\`), \`_count\` and \`_sum\`.`,
        ]
      : [];
  const details = [arrived, ...classic, ...rounded, ...left];
  return {
    tone: missing > 0 ? 'error' : details.length > 1 ? 'warning' : 'success',
    title,
    details,
  };
}

import { Show } from 'solid-js';
import type { Server } from '../../workers/model/server';
import { fractionDone } from '../../workers/model/task';
import type { TimeRange } from '../../workers/model/time';
import { selectorOf } from '../../workers/rank/public';
import { serverName } from '../../workers/remote/public';
import { rangeOf } from '../query/time/window';
import { catalogSettled } from '../sources/current';
import { engine } from '../sources/engine';
import { chooseSource } from '../sources/servers/source-url';
import { createAction } from '../ui/async';
import { formatTimeRange, plural } from '../ui/format';
import { Notice } from '../ui/Notice';
import { ProgressBar } from '../ui/ProgressBar';
import { labelFilter, timing } from './scene';

/** A window is pulled with at least this many times its length of past. */
const PAST_WINDOWS = 4;

interface PullOfferProps {
  server: Server;
  window?: TimeRange;
  /** Told what the server warned of, as this is gone once the copy is shown. */
  onWarnings: (warnings: string[]) => void;
}

/** Finding changes reads every sample, so a server's must be copied first. */
export function PullOffer(props: PullOfferProps) {
  const selector = () => selectorOf(labelFilter());
  function range(): TimeRange {
    const shown = rangeOf(timing().window);
    const { start, end } = props.window ?? shown;
    const past = props.window ? PAST_WINDOWS * (end - start) : 0;
    return { start: Math.min(shown.start, start - past), end: Math.max(shown.end, end) };
  }

  const pull = createAction(
    async (task, { server, onWarnings }: PullOfferProps, picked: string, when: TimeRange) => {
      const db = `pulled_${serverName(server).replace(/\W+/g, '_')}`;
      const report = await engine.pull(
        { server, selector: picked || '{__name__=~".+"}', ...when, db },
        task,
      );
      if (report.series === 0) throw new Error('The server has no such samples in this range.');
      await catalogSettled();
      onWarnings(report.warnings);
      chooseSource({ kind: 'local', db });
    },
  );
  const start = { label: 'Pull this range', run: () => void pull.run(props, selector(), range()) };

  return (
    <Notice
      tone={pull.error() ? 'error' : 'info'}
      title={
        pull.error()
          ? 'Nothing was pulled'
          : 'To see what changed, pull the range into this browser'
      }
      actions={[pull.loading() ? { label: 'Cancel', run: pull.reset } : start]}
    >
      <Show
        when={pull.loading()}
        fallback={
          pull.error()?.message ??
          `It copies ${selector() || 'every series'} for ${formatTimeRange(range())}. On a large server, filter by a label first.`
        }
      >
        <div aria-live="off">
          {plural(pull.progress()?.rows ?? 0, 'sample')} so far
          <ProgressBar label="Pulling" fraction={fractionDone(pull.progress())} />
        </div>
      </Show>
    </Notice>
  );
}

import { Match, Switch } from 'solid-js';
import type { Answer } from '../../query/answer';
import { Button } from '../../ui/Button';
import { formatCount, formatElapsed, plural } from '../../ui/format';
import type { PanelModel } from './model';

function summary({ result, milliseconds }: Answer): string {
  const { type, series } = result;
  const size =
    type === 'scalar' || type === 'string'
      ? `A ${type}`
      : plural(series.length, 'series', 'series');
  return `${size} in ${formatElapsed(milliseconds)}`;
}

function work({ result: { stats } }: Answer): string | undefined {
  if (!stats.fragmentsTotal) return undefined;
  const fragments = `${formatCount(stats.fragmentsRead)} of ${plural(stats.fragmentsTotal, 'fragment')}`;
  return `Read ${plural(stats.samplesRead, 'sample')} from ${fragments}`;
}

/** How large the answer is and how long it took, or a way to stop waiting for it. */
export function Status(props: { panel: PanelModel }) {
  const answer = () => props.panel.answer;
  return (
    <div class="panel-status">
      <Switch>
        <Match when={answer().loading()}>
          <Button
            small
            variant="quiet"
            icon="stop"
            class="if-slow"
            onClick={() => answer().reset()}
          >
            Stop
          </Button>
        </Match>
        <Match when={answer().value()}>
          {(shown) => (
            <span class="truncate" title={work(shown())}>
              {summary(shown())}
            </span>
          )}
        </Match>
      </Switch>
    </div>
  );
}

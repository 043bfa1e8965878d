import { createEffect, createSignal, onCleanup, Show } from 'solid-js';
import { TimeControls } from '../query/time/TimeControls';
import { engine } from '../sources/engine';
import { createAction } from '../ui/async';
import { Button } from '../ui/Button';
import { plural } from '../ui/format';
import { ProgressBar } from '../ui/ProgressBar';
import { recording, setRefusal } from './open';
import type { Session } from './session';

/** A quicker trial does not turn Run into Cancel, which would flicker at every key. */
const SLOW_MS = 400;

/** The range in view, and what has become of the rules' output. */
export function RunBar(props: { session: Session }) {
  const trial = () => props.session.trial;
  const busy = () => [recording, trial()].find((work) => work.loading());
  const fraction = () => {
    const { done = 0, total = 0 } = busy()?.progress() ?? {};
    return done > 0 ? done / total : undefined;
  };
  const [isSlow, setSlow] = createSignal(false);
  createEffect(() => {
    if (!trial().loading()) return void setSlow(false);
    const timer = setTimeout(() => setSlow(true), SLOW_MS);
    onCleanup(() => clearTimeout(timer));
  });
  const removal = createAction((_, id: string) => engine.removeImport(id).catch(setRefusal));

  function status(): string {
    if (props.session.canceled()) return 'Canceled. Run to try the rules again.';
    if (!props.session.isLocal())
      return 'Alerts are tried over this range. Nothing is written or sent.';
    if (recording.loading()) return 'Storing the series…';
    const { stored, series = 0, range } = trial().value() ?? {};
    const count = plural(series, 'series', 'series');
    if (stored?.isCurrent) return `${count} stored, ready to query.`;
    if (stored) return 'The stored series are out of date. Run to replace them.';
    return range && series > 0
      ? `Run to store ${count} for querying.`
      : 'There is nothing to store.';
  }

  return (
    <div class="run-bar">
      <Show
        when={!recording.loading() && !isSlow()}
        fallback={
          <Button icon="stop" onClick={() => props.session.cancel()}>
            Cancel
          </Button>
        }
      >
        <Button variant="primary" icon="play" onClick={() => void props.session.run()}>
          Run
        </Button>
      </Show>
      <TimeControls timing={props.session.timing()} onChange={props.session.setTiming} />
      <div class="row run-status">
        <span class="small muted" role="status">
          {status()}
        </span>
        <Show when={trial().value()?.stored}>
          {(stored) => (
            <Button
              small
              variant="quiet"
              icon="trash"
              onClick={() => void removal.run(stored().importId)}
            >
              Remove
            </Button>
          )}
        </Show>
      </div>
      <Show when={busy()}>
        <ProgressBar label="Evaluating the rules" fraction={fraction()} thin />
      </Show>
    </div>
  );
}

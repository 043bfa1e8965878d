import { Show } from 'solid-js';
import { fractionDone } from '../../../workers/model/task';
import type { AsyncState } from '../../ui/async';
import { Notice } from '../../ui/Notice';
import { ProgressBar } from '../../ui/ProgressBar';

/** Why some work failed, if it did. */
export function Failure(props: { of: AsyncState<unknown> & { reload?: () => void } }) {
  const actions = () => (props.of.reload ? [{ label: 'Try again', run: props.of.reload }] : []);
  return (
    <Show when={props.of.error()}>
      {(error) => (
        <Notice tone="error" actions={actions()}>
          {error().message}
        </Notice>
      )}
    </Show>
  );
}

/** A line that always takes its room, so that nothing moves when the work ends. */
export function Busy(props: { of: AsyncState<unknown>; label: string }) {
  return (
    <div class="data-busy">
      <Show when={props.of.loading()}>
        <ProgressBar thin label={props.label} fraction={fractionDone(props.of.progress())} />
      </Show>
    </div>
  );
}

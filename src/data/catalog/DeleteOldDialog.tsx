import { createSignal } from 'solid-js';
import type { TimeRange } from '../../../workers/model/time';
import { readTime } from '../../query/time/read-time';
import { currentSecond } from '../../query/time/window';
import { engine } from '../../sources/engine';
import { createAction, createAsync } from '../../ui/async';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/fields';
import { formatTime, formatTimeRange } from '../../ui/format';
import { zone } from '../../ui/zone';
import { NO_UNDO } from './deletions';
import { Busy, Failure } from './Status';

function outcomeOf(before: number, span: TimeRange): string {
  if (before <= span.start) return `Nothing is older than ${formatTime(before)}.`;
  if (before > span.end) return `Every row is older than ${formatTime(before)}, so all will go.`;
  return `What stays is ${formatTimeRange({ start: before, end: span.end })}.`;
}

/** Shows what a typed time means for the database, and only then offers to delete up to it. */
export function DeleteOldDialog(props: { db: string; span: TimeRange; onClose: () => void }) {
  const [typed, setTyped] = createSignal('');
  const time = createAsync(
    () => typed().trim() || undefined,
    (text) => readTime(text, currentSecond(), zone()),
  );
  const deletion = createAction(async (_, db: string, before: number, done: () => void) => {
    await engine.deleteBefore({ db, time: before });
    done();
  });
  const chosen = () => {
    const before = time.loading() ? undefined : time.value();
    return before !== undefined && before > props.span.start ? before : undefined;
  };
  const outcome = () => {
    const before = time.value();
    if (before !== undefined) return outcomeOf(before, props.span);
    return time.error()?.message ?? `It holds ${formatTimeRange(props.span)}.`;
  };

  function confirm() {
    const before = chosen();
    if (before !== undefined) void deletion.run(props.db, before, props.onClose);
  }

  return (
    <Dialog
      title={`Delete old data from ${props.db}`}
      onClose={props.onClose}
      footer={
        <>
          <Button onClick={() => props.onClose()}>Cancel</Button>
          <Button
            variant="danger"
            disabled={chosen() === undefined || deletion.loading()}
            onClick={confirm}
          >
            Delete old data
          </Button>
        </>
      }
    >
      <TextField
        mono
        autofocus
        label="Older than"
        placeholder="now-7d"
        value={typed()}
        onInput={setTyped}
        hint={`The rows of every import before this time are deleted. ${NO_UNDO}`}
      />
      <Busy of={deletion} label="Deleting" />
      <p class="muted" aria-live="polite">
        {outcome()}
      </p>
      <Failure of={deletion} />
    </Dialog>
  );
}

import { createEffect, on, Show } from 'solid-js';
import { createAction } from '../../ui/async';
import { Button, IconButton } from '../../ui/Button';
import { TextField } from '../../ui/fields';
import { formatTime } from '../../ui/format';
import { zone } from '../../ui/zone';
import { readTime } from './read-time';
import { currentSecond } from './window';

interface MomentFieldProps {
  time: number;
  /** Whether the time is the table's own, and not the end of the range. */
  own: boolean;
  step: number;
  onChange: (moment: number | undefined) => void;
}

/** When a table is evaluated. */
export function MomentField(props: MomentFieldProps) {
  const read = createAction(async (_task, text: string) =>
    props.onChange(text.trim() === '' ? undefined : await readTime(text, currentSecond(), zone())),
  );
  createEffect(on(() => props.time, read.reset));
  return (
    <div class="moment">
      <Show when={props.own}>
        <Button
          small
          variant="quiet"
          title="Evaluate at the end of the range"
          onClick={() => props.onChange(undefined)}
        >
          Reset
        </Button>
      </Show>
      <IconButton
        small
        icon="chevronLeft"
        label="One step earlier"
        onClick={() => props.onChange(props.time - props.step)}
      />
      <TextField
        label="Evaluation time"
        hideLabel
        title="Evaluation time"
        error={read.error()?.message}
        value={formatTime(props.time)}
        onCommit={(text) => void read.run(text)}
      />
      <IconButton
        small
        icon="chevronRight"
        label="One step later"
        onClick={() => props.onChange(props.time + props.step)}
      />
    </div>
  );
}

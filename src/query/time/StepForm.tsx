import { createSignal, For } from 'solid-js';
import { formatDuration } from '../../../workers/model/time';
import { TextField } from '../../ui/fields';
import { parseLength, stepOf, type Resolution, type Timing } from './step';

const AUTOMATIC = [
  { resolution: 'low', title: 'Automatic, coarse' },
  { resolution: 'medium', title: 'Automatic' },
  { resolution: 'high', title: 'Automatic, fine' },
] as const;

export function StepForm(props: { timing: Timing; onChange: (resolution: Resolution) => void }) {
  const [error, setError] = createSignal<string>();
  const fixed = () => props.timing.resolution;

  function fix(text: string) {
    const step = text.trim() === '' ? 'medium' : parseLength(text);
    if (step) props.onChange(step);
    else setError('Give a duration, such as 15s or 1m30s.');
  }

  return (
    <div class="stack">
      <div class="pick-list">
        <For each={AUTOMATIC}>
          {({ resolution, title }) => (
            <button
              type="button"
              class="menu-item"
              aria-current={resolution === fixed()}
              onClick={() => props.onChange(resolution)}
            >
              <span class="grow">{title}</span>
              <span class="muted">{formatDuration(stepOf({ ...props.timing, resolution }))}</span>
            </button>
          )}
        </For>
      </div>
      <TextField
        label="Fixed step"
        placeholder="15s"
        error={error()}
        value={typeof fixed() === 'number' ? formatDuration(stepOf(props.timing)) : ''}
        onCommit={fix}
      />
    </div>
  );
}

import { createComputed, createSignal, For, Show, untrack } from 'solid-js';
import { parseDuration } from '../../../workers/model/time';
import { createAction } from '../../ui/async';
import { Button } from '../../ui/Button';
import { TextField } from '../../ui/fields';
import { Segmented } from '../../ui/Tabs';
import { zone, zoneName } from '../../ui/zone';
import { chooseZone } from '../../ui/zone-url';
import { dataSpan } from './data-span';
import { readWindow, windowText } from './read-window';
import { currentSecond, windowEnding, type TimeWindow } from './window';

const PRESETS = '5m 15m 30m 1h 3h 6h 12h 1d 2d 7d 30d 1y'.split(' ');
const ENDS = [
  { value: 'data', label: 'of the data' },
  { value: 'now', label: 'until now' },
] as const;

export function RangeForm(props: { window: TimeWindow; onChange: (window: TimeWindow) => void }) {
  // A dump is old, so its last hour is of more use than the clock's.
  const [end, setEnd] = createSignal<'data' | 'now'>(
    untrack(() => (props.window.end === undefined ? 'now' : 'data')),
  );
  const [text, setText] = createSignal({ from: '', to: '' });
  createComputed(() => setText(windowText(props.window, zone())));
  const apply = createAction(async () =>
    props.onChange(await readWindow(text(), currentSecond(), zone())),
  );

  function choose(preset: string) {
    const duration = parseDuration(preset) ?? props.window.duration;
    const last = end() === 'data' ? dataSpan()?.bulk.end : undefined;
    props.onChange(last === undefined ? { duration } : windowEnding(last, duration));
  }

  return (
    <>
      <div class="stack">
        <div class="row">
          <h3 class="grow">The last…</h3>
          <Show when={dataSpan()}>
            <Segmented
              label="Where the range ends"
              value={end()}
              options={ENDS}
              onChange={setEnd}
            />
          </Show>
        </div>
        <div class="presets">
          <For each={PRESETS}>
            {(preset) => <Button onClick={() => choose(preset)}>{preset}</Button>}
          </For>
        </div>
      </div>
      <form
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          void apply.run();
        }}
      >
        <div class="range-ends">
          <TextField
            label="From"
            autofocus
            value={text().from}
            onInput={(from) => setText({ ...text(), from })}
          />
          <TextField label="To" value={text().to} onInput={(to) => setText({ ...text(), to })} />
        </div>
        <p class="field-note" classList={{ error: !!apply.error() }} aria-live="polite">
          {apply.error()?.message ?? 'A date, a Unix time, now-2h, or words such as “2 hours ago”.'}
        </p>
        <div class="row">
          <Segmented
            label="Time zone"
            value={zone()}
            options={[
              { value: 'utc', label: 'UTC' },
              { value: 'local', label: `Local (${zoneName(Date.now(), 'local')})` },
            ]}
            onChange={chooseZone}
          />
          <span class="grow" />
          <Button type="submit" variant="primary">
            Apply
          </Button>
        </div>
      </form>
    </>
  );
}

import { createSignal, createUniqueId, Show, untrack } from 'solid-js';
import type { ImportOptions } from '../../../workers/model/import-report';
import { DEFAULT_DATABASE } from '../../../workers/model/source';
import { readTime } from '../../query/time/read-time';
import { engine } from '../../sources/engine';
import { createAction } from '../../ui/async';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/fields';
import { formatBytes, formatCount, formatTimeRange, formatWallClock } from '../../ui/format';
import { Notice } from '../../ui/Notice';
import { zone, zoneName } from '../../ui/zone';
import type { Choice } from './choices';

/** Shows what a data folder holds, and asks how much of it to take and where to put it. */
export default function ChoiceDialog(props: { choice: Choice }) {
  const { name, survey, isLarge, lack, ownDatabase, answer } = untrack(() => props.choice);
  const { span, series, samples } = survey;
  const whole = [span?.start, span?.end].map((time, i) =>
    time === undefined ? '' : formatWallClock((i ? Math.ceil : Math.floor)(time / 1000) * 1000),
  );
  const [from, setFrom] = createSignal(whole[0]);
  const [to, setTo] = createSignal(whole[1]);
  const [selector, setSelector] = createSignal('');
  const [db, setDb] = createSignal(ownDatabase ?? '');
  const formId = createUniqueId();

  const submit = createAction(async () => {
    const database = db().trim();
    // An end that is left as it was stays open, because the span is only an estimate.
    const [start, end] = await Promise.all(
      [from(), to()].map((text, i) =>
        text === whole[i] || text.trim() === '' ? undefined : readTime(text, Date.now(), zone()),
      ),
    );
    const match = selector().trim() === '' ? undefined : [selector()];
    const options: ImportOptions = { start, end, match, ...(database && { db: database }) };
    await engine.checkImportOptions(options);
    answer(options);
  });

  function addToUsual() {
    setDb(DEFAULT_DATABASE);
    void submit.run();
  }

  const footer = () => (
    <>
      <Button onClick={() => answer()}>Cancel</Button>
      <Show when={ownDatabase}>
        <Button onClick={addToUsual}>Add to {DEFAULT_DATABASE}</Button>
      </Show>
      <Button type="submit" form={formId} variant="primary" autofocus>
        Import
      </Button>
    </>
  );

  return (
    <Dialog title={`Import ${name}`} footer={footer()} busy onClose={() => answer()}>
      <p>
        It holds about {formatCount(Number(samples.toPrecision(3)))} samples in at least{' '}
        {formatCount(series)} series{span && `, ${formatTimeRange(span)}`}.
      </p>
      <Show when={lack}>
        {(room) => (
          <Notice tone="warning" title="All of it may not fit.">
            It needs up to {formatBytes(room().needed)}, and this browser has{' '}
            {formatBytes(Math.max(0, room().free))} free.
          </Notice>
        )}
      </Show>
      <form
        id={formId}
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          void submit.run();
        }}
      >
        <Show when={isLarge}>
          <p class="muted">
            Take all of it, or only a time range or some series, which is quicker.
          </p>
          <div class="import-options">
            <TextField
              label={`From (${zoneName(span?.start ?? Date.now())})`}
              value={from()}
              onInput={setFrom}
            />
            <TextField label="To" value={to()} onInput={setTo} />
          </div>
          <TextField
            label="Series"
            mono
            placeholder={'All, or a selector such as {job="api"}'}
            value={selector()}
            onInput={setSelector}
          />
        </Show>
        <Show when={ownDatabase}>
          <TextField
            label="Database"
            hint={`${DEFAULT_DATABASE} already holds other data. In a database of its own, this stays apart.`}
            required
            value={db()}
            onInput={setDb}
          />
        </Show>
        <Show when={submit.error()}>
          {(error) => <Notice tone="error">{error().message}</Notice>}
        </Show>
      </form>
    </Dialog>
  );
}

import { createSignal, For, Show } from 'solid-js';
import { formatLabels } from '../../../workers/model/labels';
import { engine } from '../../sources/engine';
import { createAction } from '../../ui/async';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/fields';
import { formatCount } from '../../ui/format';
import { NO_UNDO } from './deletions';
import { Busy, Failure } from './Status';
import { createStored } from './stored';

/** Shows what a selector picks, and only then offers to delete it. */
export function DeleteSeriesDialog(props: { db: string; onClose: () => void }) {
  const [selector, setSelector] = createSignal('');
  const preview = createStored(
    () => (selector().trim() ? { db: props.db, selector: selector() } : undefined),
    (request, task) => engine.previewSeries(request, task),
  );
  const count = () => (preview.loading() ? 0 : (preview.value()?.count ?? 0));
  const deletion = createAction(async (_, db: string, match: string[], done: () => void) => {
    await engine.deleteSeries({ db, match });
    done();
  });

  return (
    <Dialog
      title={`Delete series from ${props.db}`}
      onClose={props.onClose}
      footer={
        <>
          <Button onClick={() => props.onClose()}>Cancel</Button>
          <Button
            variant="danger"
            disabled={count() === 0 || deletion.loading()}
            onClick={() => void deletion.run(props.db, [selector()], props.onClose)}
          >
            Delete {count() > 0 ? formatCount(count()) : ''} series
          </Button>
        </>
      }
    >
      <TextField
        mono
        autofocus
        label="Selector"
        placeholder={'http_requests_total{job="test"}'}
        value={selector()}
        onInput={setSelector}
        hint={`All samples of the series that it picks are deleted. ${NO_UNDO}`}
      />
      <Busy of={deletion.loading() ? deletion : preview} label="Working" />
      <div class="data-preview" aria-live="polite">
        <p class="muted">{preview.error()?.message}</p>
        <Show when={preview.value()}>
          {(found) => (
            <>
              <For each={found().examples} fallback={<p class="muted">No series matches.</p>}>
                {(labels) => <p class="mono truncate">{formatLabels(labels)}</p>}
              </For>
              <Show when={found().count - found().examples.length}>
                {(more) => <p class="muted small">and {formatCount(more())} more</p>}
              </Show>
            </>
          )}
        </Show>
      </div>
      <Failure of={deletion} />
    </Dialog>
  );
}

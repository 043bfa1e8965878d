import { createSignal, Show } from 'solid-js';
import { persistence } from '../../sources/engine';
import { createAction } from '../../ui/async';
import { Button, IconButton } from '../../ui/Button';
import { formatBytes } from '../../ui/format';
import { Notice } from '../../ui/Notice';
import { ProgressBar } from '../../ui/ProgressBar';
import { createStored } from '../catalog/stored';
import { Backups } from './Backups';
import { askToPersist, storageUse } from './persistence';
import { SettingsDialog } from './SettingsDialog';

const NEARLY_FULL = 0.9;

export function StoragePanel() {
  const [editing, setEditing] = createSignal(false);
  return (
    <>
      <section class="section data-storage" aria-label="Storage">
        <header>
          <h2>Storage</h2>
          <IconButton icon="settings" label="Index settings" onClick={() => setEditing(true)} />
        </header>
        <Show when={persistence()?.kind === 'memory'} fallback={<Usage />}>
          <Notice tone="warning" title="Kept in memory only">
            The data goes when this tab closes. Back it up to keep it.
          </Notice>
        </Show>
        <Show when={editing()}>
          <SettingsDialog onClose={() => setEditing(false)} />
        </Show>
      </section>
      <Backups />
    </>
  );
}

function Usage() {
  const asking = createAction(askToPersist);
  const use = createStored(() => ({ granted: asking.value() }), storageUse);
  return (
    <Show when={use.value()}>
      {(now) => (
        <>
          <p>
            {formatBytes(now().usage)} <span class="muted">of {formatBytes(now().quota)} used</span>
          </p>
          <ProgressBar label="Storage used" fraction={now().usage / now().quota} />
          <Show when={now().usage > NEARLY_FULL * now().quota}>
            <Notice tone="warning">
              Nearly full. Remove an import or a database to make room.
            </Notice>
          </Show>
          <Show
            when={!now().persistent}
            fallback={<p class="muted small">The browser keeps this data until you delete it.</p>}
          >
            <p class="muted small" role="status">
              {asking.value() === false
                ? 'The browser declined. It usually agrees once Ferula is installed or bookmarked.'
                : 'The browser may evict this data when its disk runs low.'}
            </p>
            <div class="row">
              <Button small onClick={() => void asking.run()}>
                Ask to keep it
              </Button>
            </div>
          </Show>
        </>
      )}
    </Show>
  );
}

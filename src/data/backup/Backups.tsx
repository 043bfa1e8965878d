import { Show } from 'solid-js';
import type { Task } from '../../../workers/model/task';
import { databases } from '../../sources/current';
import { engine } from '../../sources/engine';
import { createAction } from '../../ui/async';
import { Button } from '../../ui/Button';
import { saveStream } from '../../ui/download';
import { pick } from '../../ui/FilePicker';
import { formatBytes, formatTime, formatWallClock } from '../../ui/format';
import { Notice } from '../../ui/Notice';
import { Busy, Failure } from '../catalog/Status';
import { createStored } from '../catalog/stored';

async function saveBackup(task: Task, incremental: boolean) {
  const stamp = formatWallClock(Date.now()).slice(0, 19).replace(' ', '-').replaceAll(':', '');
  const name = `ferula-${stamp}-${incremental ? 'incremental' : 'full'}.ferula`;
  return {
    name,
    ...(await saveStream(name, (sink) => engine.backup({ incremental }, sink, task))),
  };
}

export function Backups() {
  const saving = createAction(saveBackup);
  const last = createStored(
    () => true,
    () => engine.lastFullBackup(),
  );
  const lastTime = () => {
    const created = last.value()?.created;
    return created && formatTime(created - (created % 1000));
  };
  const blocked = () => saving.loading() || databases().length === 0;

  return (
    <section class="section data-storage" aria-label="Backup">
      <header>
        <h2>Backup</h2>
        <Show
          when={saving.loading()}
          fallback={
            <Button small variant="quiet" onClick={() => pick('files')}>
              Restore…
            </Button>
          }
        >
          <Button small variant="quiet" onClick={saving.reset}>
            Cancel
          </Button>
        </Show>
      </header>
      <p class="muted small">
        One file with every database. Drop it on the page to restore it.{' '}
        {lastTime()
          ? `An incremental one has what changed since the full one of ${lastTime()}, and needs that too.`
          : 'Incremental backups follow a full one.'}
      </p>
      <div class="row">
        <Button icon="download" disabled={blocked()} onClick={() => void saving.run(false)}>
          Full backup
        </Button>
        <Button disabled={blocked() || !last.value()} onClick={() => void saving.run(true)}>
          Incremental
        </Button>
      </div>
      <Busy of={saving} label="Backing up" />
      <Failure of={saving} />
      <Show when={!saving.loading() && saving.value()}>
        {(saved) => (
          <Notice tone={saved().warning ? 'warning' : 'success'} onDismiss={saving.reset}>
            Saved {saved().name} ({formatBytes(saved().bytes)}). {saved().warning}
          </Notice>
        )}
      </Show>
    </section>
  );
}

import { createSignal, Match, Switch } from 'solid-js';
import type { Persistence } from '../../workers/bridge/protocol';
import { confirm } from '../ui/confirm';
import { Notice } from '../ui/Notice';
import { continueInMemory, persistence } from './engine';

function reasonFor(kind: Exclude<Persistence['kind'], 'disk'>): string | undefined {
  const state = persistence();
  return state?.kind === kind ? state.reason : undefined;
}

function isDamaged(): boolean {
  const state = persistence();
  return state?.kind === 'refused' && state.damaged === true;
}

async function erase(): Promise<void> {
  const agreed = await confirm({
    title: 'Erase the stored data?',
    message:
      'Every database in this browser is deleted, which cannot be undone. Saved panels, rules and servers stay. Afterwards, drop a backup or your files on the page.',
    action: 'Erase',
    danger: true,
  });
  if (!agreed) return;
  await (await import('../../workers/persist/public')).eraseIndexedDb();
  location.reload();
}

/** Says so when data cannot be kept, or when the stored data will not open. */
export function PersistenceNotice() {
  const [dismissed, setDismissed] = createSignal(false);
  const actions = () => [
    { label: 'Reload', run: () => location.reload() },
    { label: 'Work in memory', run: continueInMemory },
    ...(isDamaged() ? [{ label: 'Erase and start again…', run: erase }] : []),
  ];
  return (
    <Switch>
      <Match when={reasonFor('refused')}>
        {(reason) => (
          <Notice
            tone="error"
            title="The stored data was not opened, and is unchanged"
            actions={actions()}
          >
            {reason()}
          </Notice>
        )}
      </Match>
      <Match when={!dismissed() && reasonFor('memory')}>
        {(reason) => (
          <Notice
            tone="warning"
            title="Data is kept only in memory, until this tab closes or reloads"
            onDismiss={() => setDismissed(true)}
          >
            {reason()}
          </Notice>
        )}
      </Match>
    </Switch>
  );
}

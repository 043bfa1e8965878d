import { createSignal, Match, Switch } from 'solid-js';
import type { Keeping } from '../../workers/engine/bridge/protocol';
import { Notice } from '../ui/Notice';
import { continueInMemory, keeping } from './engine';

function reasonFor(kind: Exclude<Keeping['kind'], 'disk'>): string | undefined {
  const state = keeping();
  return state?.kind === kind ? state.reason : undefined;
}

/** Says so when data cannot be kept, or when the stored data will not open. */
export function KeepingNotice() {
  const [dismissed, setDismissed] = createSignal(false);
  const actions = [
    { label: 'Reload', run: () => location.reload() },
    { label: 'Work in memory', run: continueInMemory },
  ];
  return (
    <Switch>
      <Match when={reasonFor('refused')}>
        {(reason) => (
          <Notice
            tone="error"
            title="The stored data was not opened, and is unchanged"
            actions={actions}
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

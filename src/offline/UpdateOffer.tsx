import { createSignal, Show } from 'solid-js';
import { Notice } from '../ui/Notice';
import { applyUpdate } from './updates';

export function UpdateOffer() {
  const [dismissed, setDismissed] = createSignal(false);
  return (
    <Show when={!dismissed() && applyUpdate()}>
      {(apply) => (
        <Notice
          actions={[{ label: 'Update', run: () => apply()() }]}
          onDismiss={() => setDismissed(true)}
        >
          A new version of Ferula is ready. Updating reloads this tab, and keeps your stored data
          and queries.
        </Notice>
      )}
    </Show>
  );
}

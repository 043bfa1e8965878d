import { createSignal, Show } from 'solid-js';
import { persistence } from '../../sources/engine';
import { Notice } from '../../ui/Notice';
import { applyUpdate } from './updates';

export function UpdateOffer() {
  const [dismissed, setDismissed] = createSignal(false);
  return (
    <Show when={!dismissed() && applyUpdate()}>
      {(apply) => (
        <Notice
          title="A new version of Ferula is ready"
          actions={[{ label: 'Update', run: () => apply()() }]}
          onDismiss={() => setDismissed(true)}
        >
          Updating reloads this tab.{' '}
          {persistence()?.kind === 'memory'
            ? 'Your queries stay, but the data in memory is lost: save a backup first.'
            : 'Your data and queries stay.'}
        </Notice>
      )}
    </Show>
  );
}

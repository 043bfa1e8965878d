import { For } from 'solid-js';
import { PAGE_KEYS } from './keys';

const MOD = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

const GROUPS: Record<string, readonly { key: string; does: string }[]> = {
  'In a query': [
    { key: 'Enter', does: 'Run' },
    { key: 'Shift Enter', does: 'Add a line' },
    { key: 'Ctrl Space', does: 'Show completions' },
    { key: 'Tab', does: 'Take the completion' },
    { key: `${MOD} Shift F`, does: 'Format' },
    { key: 'Alt ↑ ↓', does: 'Go through the history' },
    { key: 'Esc', does: 'Leave the query' },
  ],
  'On the page': [...PAGE_KEYS, { key: '?', does: 'List the keys' }],
  'In a graph': [
    { key: '← →', does: 'Move the cursor; ten steps with Shift' },
    { key: '↑ ↓', does: 'Go to the next series' },
    { key: `${MOD} click`, does: 'Show or hide one series of the legend' },
  ],
};

export function KeyList() {
  return (
    <For each={Object.entries(GROUPS)}>
      {([title, keys]) => (
        <section class="key-list">
          <h3>{title}</h3>
          <dl>
            <For each={keys}>
              {({ key, does }) => (
                <>
                  <dt>
                    <For each={key.split(' ')}>{(name) => <kbd>{name}</kbd>}</For>
                  </dt>
                  <dd>{does}</dd>
                </>
              )}
            </For>
          </dl>
        </section>
      )}
    </For>
  );
}

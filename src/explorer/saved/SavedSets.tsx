import { createSignal, For, Show } from 'solid-js';
import { explorerState, updateExplorer } from '../../query/page/current';
import { Button, IconButton } from '../../ui/Button';
import { confirm } from '../../ui/confirm';
import { TextField } from '../../ui/fields';
import { plural } from '../../ui/format';
import { deleteSet, savedSets, saveSet, stateOf } from './saved-sets';

async function confirmDelete(name: string) {
  const message = 'Its queries are forgotten. No data is deleted.';
  if (await confirm({ title: `Delete “${name}”?`, message, action: 'Delete', danger: true }))
    deleteSet(name);
}

export function SavedSets(props: { onOpened: () => void }) {
  const [typed, setTyped] = createSignal('');
  const name = () => typed().trim();

  function save(event: SubmitEvent) {
    event.preventDefault();
    saveSet(name(), explorerState());
    setTyped('');
  }

  return (
    <div class="stack">
      <form class="row fields" onSubmit={save}>
        <TextField
          class="grow"
          label="Save these panels as"
          maxLength={80}
          value={typed()}
          onInput={setTyped}
        />
        <Button type="submit" disabled={name() === ''}>
          {savedSets().some((set) => set.name === name()) ? 'Replace' : 'Save'}
        </Button>
      </form>
      <Show
        when={savedSets().length > 0}
        fallback={
          <p class="muted small">A set keeps its queries, range and variables in this browser.</p>
        }
      >
        <div class="pick-list">
          <For each={savedSets()}>
            {(set) => (
              <div class="saved-set">
                <button
                  type="button"
                  class="menu-item"
                  onClick={() => {
                    updateExplorer(stateOf(set));
                    props.onOpened();
                  }}
                >
                  <span class="truncate grow">{set.name}</span>
                  <span class="muted small">{plural(stateOf(set).panels.length, 'panel')}</span>
                </button>
                <IconButton
                  small
                  icon="trash"
                  label={`Delete ${set.name}`}
                  onClick={() => void confirmDelete(set.name)}
                />
              </div>
            )}
          </For>
        </div>
      </Show>
    </div>
  );
}

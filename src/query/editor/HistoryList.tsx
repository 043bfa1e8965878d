import { createSignal, For, Show } from 'solid-js';
import { moveFocus } from '../../ui/arrow-keys';
import { Button } from '../../ui/Button';
import { SearchField } from '../../ui/fields';
import { clearHistory, history } from './history';

export function HistoryList(props: { onPick: (query: string) => void }) {
  const [search, setSearch] = createSignal('');
  const found = () =>
    history().filter((query) => query.toLowerCase().includes(search().toLowerCase()));
  return (
    <Show
      when={history().length > 0}
      fallback={<p class="muted">The queries that you run are listed here.</p>}
    >
      <div
        class="stack"
        onKeyDown={(event) => /^Arrow(Up|Down)$/.test(event.key) && moveFocus(event)}
      >
        <SearchField label="Search the history" value={search()} onInput={setSearch} />
        <div class="pick-list">
          <For each={found()} fallback={<p class="muted">No query has that text.</p>}>
            {(query) => (
              <button
                type="button"
                class="menu-item"
                title={query}
                onClick={() => props.onPick(query)}
              >
                <code class="truncate">{query}</code>
              </button>
            )}
          </For>
        </div>
        <div class="row">
          <Button small variant="quiet" icon="trash" onClick={clearHistory}>
            Clear the history
          </Button>
        </div>
      </div>
    </Show>
  );
}

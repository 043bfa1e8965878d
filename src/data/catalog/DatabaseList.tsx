import { For } from 'solid-js';
import { currentDatabase, databases, switchDatabase } from '../../sources/current';
import { formatBytes, plural } from '../../ui/format';
import { setUrlParams } from '../../ui/url';

export function DatabaseList() {
  function choose(db: string) {
    switchDatabase(db);
    setUrlParams({ measurement: undefined }, 'replace');
  }
  return (
    <section class="section" aria-label="Databases">
      <header>
        <h2>Databases</h2>
      </header>
      <div class="data-database-list">
        <For each={databases().map(({ name }) => name)} fallback={<p class="muted">None yet.</p>}>
          {(db, at) => (
            <button
              type="button"
              class="menu-item"
              aria-current={db === currentDatabase()}
              title={db}
              onClick={() => choose(db)}
            >
              <span class="truncate grow">{db}</span>
              <span class="muted small">
                {plural(databases()[at()]?.rows ?? 0, 'row')} ·{' '}
                {formatBytes(databases()[at()]?.bytes ?? 0)}
              </span>
            </button>
          )}
        </For>
      </div>
    </section>
  );
}

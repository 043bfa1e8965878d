import { For, Show } from 'solid-js';
import type { ImportKind, ImportSummary } from '../../../workers/model/catalog';
import { FerulaError } from '../../../workers/model/errors';
import { storeVersion } from '../../sources/current';
import { engine } from '../../sources/engine';
import { createAction, createAsync } from '../../ui/async';
import { Button, IconButton } from '../../ui/Button';
import { confirm } from '../../ui/confirm';
import { formatBytes, formatTime, formatTimeRange, plural } from '../../ui/format';
import { Notice } from '../../ui/Notice';
import { setShownReport } from './importing';

const KINDS: Record<ImportKind, string | undefined> = {
  files: undefined,
  pull: 'pulled',
  rules: 'rules',
  demo: 'synthetic',
  writes: 'writes',
  scrapes: 'scrapes',
  dashboard: undefined,
};

async function remove({ id, name, rows }: ImportSummary): Promise<void> {
  const message = `This deletes the ${plural(rows, 'row')} of “${name}”. Values that it overwrote come back.`;
  if (await confirm({ title: 'Remove this import?', message, action: 'Remove', danger: true })) {
    await engine.removeImport(id);
  }
}

async function showReport({ id }: ImportSummary): Promise<void> {
  const report = await engine.importReport(id);
  if (!report) throw new FerulaError('input', 'No report was kept for this import.');
  setShownReport(report);
}

/** Every import, newest first, each with its report and a way to remove it. */
export function ImportList() {
  const list = createAsync(
    () => true,
    async () =>
      (await engine.imports())
        .filter(({ kind }) => kind !== 'dashboard')
        .sort((a, b) => b.created - a.created),
    storeVersion,
  );
  const action = createAction((_, act: typeof remove, entry: ImportSummary) => act(entry));

  return (
    <section class="section" aria-labelledby="imports-title">
      <header>
        <h2 id="imports-title">Imports</h2>
      </header>
      <Show when={action.error() ?? list.error()}>
        {(error) => <Notice tone="error">{error().message}</Notice>}
      </Show>
      <Show
        when={list.value()?.length}
        fallback={
          list.value() && (
            <p class="muted">Nothing has been imported. Drop files anywhere on the page.</p>
          )
        }
      >
        <ul class="import-list">
          <For each={list.value()}>
            {(entry) => (
              <li>
                <Summary entry={entry} />
                <Show when={entry.kind === 'files'}>
                  <Button
                    small
                    aria-label={`Report of ${entry.name}`}
                    onClick={() => void action.run(showReport, entry)}
                  >
                    Report
                  </Button>
                </Show>
                <IconButton
                  small
                  icon="trash"
                  label={`Remove ${entry.name}`}
                  onClick={() => void action.run(remove, entry)}
                />
              </li>
            )}
          </For>
        </ul>
      </Show>
    </section>
  );
}

function Summary(props: { entry: ImportSummary }) {
  const facts = () => {
    const { rows, bytes, databases, span, created } = props.entry;
    const imported = `imported ${formatTime(created - (created % 1000))}`;
    const size = `${plural(rows, 'stored row')} in ${databases.join(', ')}`;
    return [size, formatBytes(bytes), span && formatTimeRange(span), imported]
      .filter(Boolean)
      .join(' · ');
  };
  return (
    <div class="grow">
      <p>
        {props.entry.name}{' '}
        <Show when={KINDS[props.entry.kind]}>
          {(kind) => <span class="badge neutral">{kind()}</span>}
        </Show>
      </p>
      <p class="muted small">{facts()}</p>
    </div>
  );
}

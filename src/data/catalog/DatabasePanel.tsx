import { createMemo, createSignal, For, Match, Show, Switch } from 'solid-js';
import type { DatabaseSummary } from '../../../workers/model/catalog';
import { showData } from '../../query/page/open';
import { engine } from '../../sources/engine';
import { createAction } from '../../ui/async';
import { Button } from '../../ui/Button';
import { formatBytes, formatTimeRange, plural } from '../../ui/format';
import { Notice } from '../../ui/Notice';
import { Menu } from '../../ui/Popover';
import { Tabs } from '../../ui/Tabs';
import { setUrlParams, urlParam } from '../../ui/url';
import { Console } from '../console/Console';
import { ExportDialog } from '../import/ExportDialog';
import { Cardinality } from './Cardinality';
import { DeleteOldDialog } from './DeleteOldDialog';
import { DeleteSeriesDialog } from './DeleteSeriesDialog';
import { deleteDatabase } from './deletions';
import { Measurements } from './Measurements';
import { Failure } from './Status';
import { createStored } from './stored';

const VIEWS = [
  { value: 'measurements', label: 'Measurements' },
  { value: 'cardinality', label: 'Cardinality' },
  { value: 'console', label: 'Console' },
];

function describe({ measurements, rows, bytes, span }: DatabaseSummary): string {
  const facts = [plural(measurements, 'measurement'), plural(rows, 'row'), formatBytes(bytes)];
  return [...facts, ...(span ? [formatTimeRange(span)] : [])].join(' · ');
}

/** One database. `summary` is unset until something is written to it. */
export function DatabasePanel(props: { db: string; summary?: DatabaseSummary }) {
  const view = createMemo(
    () => (VIEWS.find(({ value }) => value === urlParam('view')) ?? VIEWS[0]).value,
  );
  const [dialog, setDialog] = createSignal<'export' | 'delete' | 'old'>();
  const deletion = createAction((_, summary: DatabaseSummary) => deleteDatabase(summary));
  const damage = createStored(
    () => props.db,
    (db) => engine.damage(db),
  );

  return (
    <section class="section" aria-label={`Database ${props.db}`}>
      <header>
        <div class="grow">
          <h2 class="truncate">{props.db}</h2>
          <p class="muted small">
            {props.summary ? describe(props.summary) : 'Nothing stored yet'}
          </p>
        </div>
        <Show when={props.summary}>
          {(summary) => (
            <>
              <Button icon="play" disabled={!summary().rows} onClick={() => showData(props.db)}>
                Graph
              </Button>
              <Menu
                label="Database actions"
                icon="more"
                align="end"
                items={[
                  { label: 'Export…', icon: 'download', run: () => setDialog('export') },
                  { label: 'Delete series…', icon: 'trash', run: () => setDialog('delete') },
                  ...(summary().span
                    ? [
                        {
                          label: 'Delete old data…',
                          icon: 'trash' as const,
                          run: () => setDialog('old'),
                        },
                      ]
                    : []),
                  {
                    label: 'Delete database…',
                    icon: 'trash',
                    danger: true,
                    run: () => void deletion.run(summary()),
                  },
                ]}
              />
            </>
          )}
        </Show>
      </header>
      <Failure of={deletion} />
      <For each={damage.value()}>
        {(message) => (
          <Notice tone="error" title="Some data cannot be read">
            {message}
          </Notice>
        )}
      </For>
      <div class="data-tabs">
        <Tabs
          label="View"
          value={view()}
          options={VIEWS}
          onChange={(next) => setUrlParams({ view: next, measurement: undefined })}
        />
      </div>
      <Show when={props.db} keyed>
        {(db) => (
          <Switch>
            <Match when={view() === 'measurements'}>
              <Measurements db={db} />
            </Match>
            <Match when={view() === 'cardinality'}>
              <Cardinality db={db} />
            </Match>
          </Switch>
        )}
      </Show>
      <Show when={view() === 'console'}>
        <Console />
      </Show>
      <Show when={dialog() === 'export'}>
        <ExportDialog db={props.db} onClose={() => setDialog(undefined)} />
      </Show>
      <Show when={dialog() === 'delete'}>
        <DeleteSeriesDialog db={props.db} onClose={() => setDialog(undefined)} />
      </Show>
      <Show when={dialog() === 'old' && props.summary?.span}>
        {(span) => (
          <DeleteOldDialog db={props.db} span={span()} onClose={() => setDialog(undefined)} />
        )}
      </Show>
    </section>
  );
}

import { createSignal, For, Show, type JSX } from 'solid-js';
import type { MeasurementSummary } from '../../../workers/model/catalog';
import { createAction } from '../../ui/async';
import { IconButton } from '../../ui/Button';
import { formatBytes, formatTimeRange, plural } from '../../ui/format';
import { setUrlParams } from '../../ui/url';
import { ExportDialog } from '../import/ExportDialog';
import { describeColumns } from './columns';
import { deleteMeasurement } from './deletions';
import { RowBrowser } from './RowBrowser';
import { SeriesCount } from './SeriesCount';
import { Failure } from './Status';

export function MeasurementDetail(props: { db: string; of: MeasurementSummary }) {
  const [exporting, setExporting] = createSignal(false);
  const deletion = createAction((_, db: string, of: MeasurementSummary) =>
    deleteMeasurement(db, of),
  );
  const shardKey = () => props.of.schema?.shardKey.join(', ');

  return (
    <>
      <div class="row">
        <IconButton
          icon="chevronLeft"
          label="All measurements"
          onClick={() => setUrlParams({ measurement: undefined })}
        />
        <h3 class="grow truncate">{props.of.name}</h3>
        <IconButton icon="download" label="Export measurement" onClick={() => setExporting(true)} />
        <IconButton
          icon="trash"
          label="Delete measurement"
          onClick={() => void deletion.run(props.db, props.of)}
        />
      </div>
      <Failure of={deletion} />
      <dl class="data-facts">
        <Fact name="Holds">
          {plural(props.of.rows, 'row')} · <SeriesCount db={props.db} measurement={props.of.name} />{' '}
          series · {formatBytes(props.of.bytes)}
          {props.of.span && ` · ${formatTimeRange(props.of.span)}`}
        </Fact>
        <Fact name="Sorted by">
          <code>{props.of.keys.join(', ') || 'its tags, then time'}</code>
        </Fact>
        <Show when={shardKey()}>
          <Fact name="Sharded by">
            <code>{shardKey()}</code> <span class="muted">({props.of.schema?.shardType})</span>
          </Fact>
        </Show>
        <Fact name="Columns">
          <ul class="data-columns" aria-label="Columns" tabindex={0}>
            <For each={describeColumns(props.of)}>
              {({ name, note }) => (
                <li>
                  <code>{name}</code> <span class="muted small">{note}</span>
                </li>
              )}
            </For>
          </ul>
        </Fact>
      </dl>
      <RowBrowser db={props.db} of={props.of} />
      <Show when={exporting()}>
        <ExportDialog
          db={props.db}
          measurement={props.of.name}
          onClose={() => setExporting(false)}
        />
      </Show>
    </>
  );
}

function Fact(props: { name: string; children: JSX.Element }) {
  return (
    <>
      <dt class="muted">{props.name}</dt>
      <dd>{props.children}</dd>
    </>
  );
}

import { createSignal, Show } from 'solid-js';
import {
  describeExport,
  type ExportFormat,
  type ExportRequest,
} from '../../../workers/model/export-report';
import { fractionDone, type Task } from '../../../workers/model/task';
import { engine } from '../../sources/engine';
import { createAction } from '../../ui/async';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { saveStream } from '../../ui/download';
import { Select, TextField, type Option } from '../../ui/fields';
import { formatBytes } from '../../ui/format';
import { Notice } from '../../ui/Notice';
import { ProgressBar } from '../../ui/ProgressBar';

const FORMATS: Option<ExportFormat>[] = [
  { value: 'line-protocol', label: 'Line protocol' },
  { value: 'openmetrics', label: 'OpenMetrics' },
];

const TRAITS: Record<ExportFormat, { extension: string; hint: string }> = {
  'line-protocol': {
    extension: 'lp',
    hint: 'For InfluxDB, openGemini and VictoriaMetrics. Keeps nanoseconds and text fields.',
  },
  openmetrics: {
    extension: 'om',
    hint: 'For promtool and Prometheus. Holds the samples as PromQL sees them.',
  },
};

async function save(task: Task, request: ExportRequest) {
  const stem = [request.db, request.measurement].filter(Boolean).join('-');
  const name = `${stem}.${TRAITS[request.format].extension}`;
  const report = await saveStream(name, (sink) => engine.exportData(request, sink, task));
  return { name, report };
}

/** Saves a database, the series that a selector picks from it, or one measurement. */
export function ExportDialog(props: { db: string; measurement?: string; onClose: () => void }) {
  const [format, setFormat] = createSignal<ExportFormat>('line-protocol');
  const [selector, setSelector] = createSignal('');
  const saving = createAction(save);

  function start() {
    void saving.run({
      db: props.db,
      measurement: props.measurement,
      selector: selector().trim() || undefined,
      format: format(),
    });
  }

  return (
    <Dialog
      title={`Export ${props.measurement ?? props.db}`}
      onClose={props.onClose}
      footer={
        <Show when={!saving.loading()} fallback={<Button onClick={saving.reset}>Cancel</Button>}>
          <Button variant="primary" icon="download" onClick={start}>
            Export
          </Button>
        </Show>
      }
    >
      <Select
        label="Format"
        hint={TRAITS[format()].hint}
        options={FORMATS}
        value={format()}
        onChange={setFormat}
      />
      <Show when={props.measurement === undefined}>
        <TextField
          label="Selector"
          hint="Leave it empty to export the whole database."
          placeholder={'cpu_usage{host="a"}'}
          mono
          value={selector()}
          onInput={setSelector}
          onKeyDown={(event) => event.key === 'Enter' && start()}
        />
      </Show>
      <Show when={saving.loading()}>
        <ProgressBar label="Exporting" fraction={fractionDone(saving.progress())} />
      </Show>
      <Show when={saving.error()}>
        {(error) => <Notice tone="error">{error().message}</Notice>}
      </Show>
      <Show when={!saving.loading() && saving.value()} keyed>
        {({ name, report }) => (
          <Notice
            tone={Object.values(report.omitted).some(Boolean) ? 'warning' : 'success'}
            title={`Saved ${name} (${formatBytes(report.bytes)})`}
          >
            {describeExport(report)}
          </Notice>
        )}
      </Show>
    </Dialog>
  );
}

import { createSignal, createUniqueId, For, Show, untrack } from 'solid-js';
import { remediesFor, type Remedy } from '../../../../workers/model/import-remedies';
import type { ImportReport } from '../../../../workers/model/import-report';
import {
  describeOverwrite,
  importNotes,
  importWarnings,
} from '../../../../workers/model/import-sentences';
import { showOverview } from '../../../query/page/changes';
import { Button } from '../../../ui/Button';
import { Dialog } from '../../../ui/Dialog';
import { formatBytes, formatCount, formatElapsed, formatTimeRange } from '../../../ui/format';
import { Notice } from '../../../ui/Notice';
import { hasFilesOf, importAgain } from '../importing';
import { OptionFields } from '../OptionFields';
import { Columns } from './Columns';
import { Files } from './Files';
import { Limited } from './Limited';
import { Mappings } from './Mappings';
import { MoreOptions } from './MoreOptions';
import { faultOf } from './preview';
import './report.css';

function factsOf(report: ImportReport): [name: string, value: string][] {
  return [
    [report.databases.length > 1 ? 'Databases' : 'Database', report.databases.join(', ')],
    ['Rows', formatCount(report.rows)],
    ['Series', formatCount(report.series)],
    ['Samples', formatCount(report.samples)],
    ['Time span', report.span ? formatTimeRange(report.span) : 'None'],
    ['Read', `${formatBytes(report.bytes)} in ${formatElapsed(report.milliseconds)}`],
  ];
}

/** All that an import did, and a way to do it again differently. */
export default function ReportDialog(props: { report: ImportReport; onClose: () => void }) {
  const [options, setOptions] = createSignal(untrack(() => props.report.options));
  const atHand = () => hasFilesOf(props.report);
  const formId = createUniqueId();
  const tables = () => props.report.tables ?? [];
  const apply = ({ options: more }: Remedy) => {
    const columns = { ...options().columns, ...more.columns };
    importAgain(props.report, { ...options(), ...more, columns });
  };
  function overview() {
    showOverview(props.report);
    props.onClose();
  }
  const footer = () => (
    <>
      <p class="report-footnote muted small grow">
        Importing again replaces this import.{' '}
        <Show when={!atHand()}>The page no longer has the files, and will ask for them.</Show>
      </p>
      <Button
        type="submit"
        form={formId}
        icon="refresh"
        disabled={tables().some((table) => faultOf(table, options().columns))}
      >
        {atHand() ? 'Import again' : 'Import again…'}
      </Button>
      <Button variant="primary" onClick={overview}>
        Overview
      </Button>
    </>
  );

  return (
    <Dialog title={`Import of ${props.report.name}`} wide footer={footer()} onClose={props.onClose}>
      <dl class="report-facts">
        <For each={factsOf(props.report)}>
          {([name, value]) => (
            <div>
              <dt class="muted small">{name}</dt>
              <dd>{value}</dd>
            </div>
          )}
        </For>
      </dl>
      <form
        id={formId}
        class="report-part"
        aria-label="Import again, in place of this import"
        onSubmit={(event) => {
          event.preventDefault();
          importAgain(props.report, options());
        }}
      >
        <OptionFields options={options()} onChange={setOptions} />
        <MoreOptions report={props.report} options={options()} onChange={setOptions} />
      </form>
      <For each={importWarnings(props.report)}>
        {(warning) => <Notice tone="warning">{warning}</Notice>}
      </For>
      <For each={remediesFor(props.report)}>
        {(remedy) => (
          <Notice actions={[{ label: remedy.action, run: () => apply(remedy) }]}>
            {remedy.reason}
          </Notice>
        )}
      </For>
      <For each={importNotes(props.report)}>{(note) => <p class="muted small">{note}</p>}</For>
      <Show when={props.report.overwrites.length > 1}>
        <details>
          <summary>
            Overwritten values: {formatCount(props.report.overwrites.length)} of{' '}
            {formatCount(props.report.overwritten)}
          </summary>
          <ul>
            <For each={props.report.overwrites}>{(one) => <li>{describeOverwrite(one)}</li>}</For>
          </ul>
        </details>
      </Show>
      <Files files={props.report.files} />
      <Limited each={tables()} first={3}>
        {(shown) => (
          <For each={shown()}>
            {(table) => <Columns table={table} options={options()} onChange={setOptions} />}
          </For>
        )}
      </Limited>
      <Mappings report={props.report} />
    </Dialog>
  );
}

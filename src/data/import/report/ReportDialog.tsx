import { createSignal, For, Show, untrack } from 'solid-js';
import type { ImportReport } from '../../../../workers/model/import-report';
import { describeOverwrite, importWarnings } from '../../../../workers/model/import-sentences';
import { showOverview } from '../../../query/page/changes';
import { Button } from '../../../ui/Button';
import { Dialog } from '../../../ui/Dialog';
import { formatBytes, formatCount, formatElapsed, formatTimeRange } from '../../../ui/format';
import { Notice } from '../../../ui/Notice';
import { hasFilesOf, importAgain } from '../importing';
import { OptionFields } from '../OptionFields';
import { Files } from './Files';
import { Mappings } from './Mappings';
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
  function overview() {
    showOverview(props.report);
    props.onClose();
  }

  return (
    <Dialog
      title={`Import of ${props.report.name}`}
      wide
      onClose={props.onClose}
      footer={
        <Button variant="primary" onClick={overview}>
          Overview
        </Button>
      }
    >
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
        class="report-again"
        aria-label="Import again, in place of this import"
        onSubmit={(event) => {
          event.preventDefault();
          importAgain(props.report, options());
        }}
      >
        <OptionFields options={options()} onChange={setOptions} />
        <Button type="submit" icon="refresh">
          {atHand() ? 'Import again' : 'Import again…'}
        </Button>
        <p class="muted small">
          Importing again replaces this import.{' '}
          <Show when={!atHand()}>The page no longer has the files, and will ask for them.</Show>
        </p>
      </form>
      <Files files={props.report.files} />
      <For each={importWarnings(props.report)}>
        {(warning) => <Notice tone="warning">{warning}</Notice>}
      </For>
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
      <Mappings report={props.report} />
    </Dialog>
  );
}

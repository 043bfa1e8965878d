import { reportJson, reportText, type Outcome, type Report } from '../../workers/compare/public';
import { formatDuration } from '../../workers/model/time';
import { download } from '../ui/download';
import { formatTimeRange } from '../ui/format';
import { Icon } from '../ui/Icon';
import { Menu } from '../ui/Popover';

const ICONS = { same: 'check', different: 'error', empty: 'warning' } as const;

/** The answer in words, and what exactly was held against what. */
export function Verdict(props: { outcome: Outcome; text: string; report: Report }) {
  const side = (name: 'left' | 'right') =>
    `${props.report.names[name]} (${props.report.about[name]})`;
  return (
    <header class="verdict" data-outcome={props.outcome}>
      <div role="status">
        <h2>
          <Icon name={ICONS[props.outcome]} />
          {props.text}
        </h2>
        <p class="small muted">
          {side('left')} against {side('right')}, {formatTimeRange(props.report)}, every{' '}
          {formatDuration(props.report.step)}
        </p>
      </div>
      <ExportMenu report={props.report} />
    </header>
  );
}

function ExportMenu(props: { report: Report }) {
  return (
    <Menu
      label="Export the report"
      text="Export"
      icon="download"
      align="end"
      items={[
        {
          label: 'Report as text',
          run: () => download('comparison.txt', `${reportText(props.report)}\n`),
        },
        {
          label: 'Report as JSON',
          run: () => download('comparison.json', reportJson(props.report)),
        },
      ]}
    />
  );
}

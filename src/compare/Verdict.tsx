import { For } from 'solid-js';
import { describeNote, type AllReport, type Report } from '../../workers/compare/public';
import { Sentence } from '../sources/servers/Sentence';
import { download } from '../ui/download';
import { formatTimeRange } from '../ui/format';
import { Icon } from '../ui/Icon';
import { Notice, type NoticeAction } from '../ui/Notice';
import { Menu } from '../ui/Popover';

const ICONS = { same: 'check', different: 'error', empty: 'warning', error: 'warning' } as const;

interface VerdictProps {
  outcome: keyof typeof ICONS;
  text: string;
  report: Report | AllReport;
  /** Which points were compared, such as "every 1m". */
  scope: string;
  asText: () => string;
  asJson: () => string;
}

/** The answer in words, and what exactly was held against what. */
export function Verdict(props: VerdictProps) {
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
          {side('left')} against {side('right')}, {formatTimeRange(props.report)}, {props.scope}
        </p>
      </div>
      <Menu
        label="Export the report"
        text="Export"
        icon="download"
        align="end"
        items={[
          { label: 'Report as text', run: () => download('comparison.txt', `${props.asText()}\n`) },
          { label: 'Report as JSON', run: () => download('comparison.json', props.asJson()) },
        ]}
      />
    </header>
  );
}

interface RemarkProps {
  tone?: 'warning' | 'error';
  title: string;
  detail: string;
  actions?: readonly NoticeAction[];
}

/** A cause, a pattern or a failure, under a verdict. */
export function Remark(props: RemarkProps) {
  return (
    <Notice tone={props.tone ?? 'warning'} actions={props.actions}>
      <strong>
        <Sentence text={props.title} />
      </strong>
      <Sentence text={props.detail} />
    </Notice>
  );
}

/** What to bear in mind about how the sides were read. */
export function Notes(props: Pick<AllReport, 'notes' | 'names'>) {
  return (
    <For each={props.notes}>
      {(note) => (
        <Notice>
          <Sentence text={describeNote(note, props.names)} />
        </Notice>
      )}
    </For>
  );
}

import { createMemo, onMount, Show, type ComponentProps } from 'solid-js';
import type { ImportOptions } from '../../../workers/model/import-report';
import { fractionDone } from '../../../workers/model/task';
import { showOverview } from '../../query/page/changes';
import { formatCount, plural } from '../../ui/format';
import { Notice } from '../../ui/Notice';
import { ProgressBar } from '../../ui/ProgressBar';
import type { AttemptState, Question } from './import-queue';
import { importQueue, setShownReport } from './importing';
import { outcomeText, progressText } from './outcome-text';

type Attempt = ReturnType<typeof importQueue.start>;

const ANSWERS: Record<Question, Record<string, string>> = {
  dateOrder: { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' },
  decimalMark: { point: 'Decimal point (1,234.5)', comma: 'Decimal comma (1.234,5)' },
};

function subjectOf(attempt: Attempt): string {
  const state = attempt.state();
  // Rule files that came along were not imported.
  const read = state.kind === 'done' && !state.outcome.restored && state.outcome.report?.files;
  const given = attempt.files();
  if (given.length === 0) return 'name' in attempt.given ? attempt.given.name : 'the folder';
  const files = (given.length > 1 && read) || given;
  return files.length > 1 ? plural(files.length, 'file') : files[0].name;
}

/** What to say of an attempt that is no longer running. */
function ending(attempt: Attempt): ComponentProps<typeof Notice> | undefined {
  const state = attempt.state();
  const subject = subjectOf(attempt);
  const retry = (label: string, changes?: ImportOptions) => ({
    label,
    run: () => void importQueue.retry(attempt, changes),
  });
  /** The title has named the file already. */
  const brief = (message: string) => message.replace(`${subject}: `, '');
  switch (state.kind) {
    case 'running':
      return undefined;
    case 'canceled':
      return {
        title: `Canceled importing ${subject}`,
        children: 'Nothing was stored.',
        actions: [retry('Start again')],
      };
    case 'failed':
      return {
        tone: 'error',
        title: `Could not import ${subject}`,
        children: brief(state.message),
        actions: state.timeChoices?.map((name) =>
          retry(`Use “${name}” as the time`, {
            columns: { ...attempt.options.columns, [name]: 'time' },
          }),
        ),
      };
    case 'question':
      return {
        tone: 'warning',
        title: `One question about ${subject}`,
        children: brief(state.message),
        actions: Object.entries(ANSWERS[state.question])
          .filter(([answer]) => state.choices?.includes(answer) ?? true)
          .map(([answer, label]) => retry(label, { [state.question]: answer })),
      };
    case 'done': {
      const { report, ownDatabase } = state.outcome;
      const { flawed, text } = outcomeText(state.outcome);
      const files = attempt.files().length > 1 ? (report?.files ?? []) : [];
      const read = files.filter(({ refusal }) => !refusal).length;
      const share = read < files.length ? `${formatCount(read)} of ` : '';
      const move = retry('Move to its own database', { db: ownDatabase, replace: report?.id });
      return {
        tone: flawed ? 'warning' : 'success',
        title: `${report ? 'Imported' : 'Opened'} ${share}${subject}`,
        children: ownDatabase ? `${text} It lies beside other data there.` : text,
        actions: report && [
          ...(ownDatabase ? [move] : []),
          { label: 'Overview', run: () => showOverview(report) },
          { label: 'Report', run: () => setShownReport(report) },
        ],
      };
    }
  }
}

/** One import, from its progress to what came of it. */
export function AttemptNotice(props: { attempt: Attempt }) {
  const ended = createMemo(() => ending(props.attempt));
  return (
    <div ref={(element) => onMount(() => element.scrollIntoView({ block: 'nearest' }))}>
      <Show when={ended()} keyed fallback={<Running attempt={props.attempt} />}>
        {(notice) => <Notice {...notice} onDismiss={() => importQueue.dismiss(props.attempt)} />}
      </Show>
    </div>
  );
}

function reading(state: AttemptState<unknown>): { text: string; fraction?: number } {
  if (state.kind !== 'running' || !state.progress) return { text: 'Waiting to start' };
  return {
    text: progressText(state.progress, state.elapsed),
    fraction: fractionDone(state.progress),
  };
}

function Running(props: { attempt: Attempt }) {
  const title = () => `Importing ${subjectOf(props.attempt)}`;
  const now = createMemo(() => reading(props.attempt.state()));
  return (
    <Notice actions={[{ label: 'Cancel', run: () => props.attempt.cancel() }]}>
      {/* A screen reader would otherwise read out ten updates a second. */}
      <div class="import-progress" aria-live="off">
        <strong>{title()}</strong>
        <ProgressBar label={title()} fraction={now().fraction} />
        <span class="muted">{now().text}</span>
      </div>
    </Notice>
  );
}

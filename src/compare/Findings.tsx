import { createSignal, For, Show } from 'solid-js';
import {
  describeCause,
  openSuggestions,
  verdict,
  type Cause,
  type Comparison,
  type SeriesComparison,
  type Report,
  type Wording,
} from '../../workers/compare/public';
import type { TimeRange } from '../../workers/model/time';
import { windowOf } from '../query/time/window';
import { Notice, type NoticeAction } from '../ui/Notice';
import { Charts } from './Charts';
import { openInCompare } from './open';
import { SeriesTable } from './SeriesTable';
import { Notes, Remark, Verdict } from './Verdict';
import { aboutQueries, wordingOf } from './wording';

interface FindingsProps {
  comparison: Comparison;
  report: Report;
  /** Ways to give both sides the same samples. */
  transfers?: readonly NoticeAction[];
}

/** One comparison: the verdict, its causes, the graphs and the series. */
export function Findings(props: FindingsProps) {
  const wording = () => wordingOf(props.report);

  const ignoring = (label: string) => ({
    label: `Ignore ${label}`,
    run: () => openInCompare({ ignore: [...props.comparison.ignore, label] }),
  });
  const suggestions = () => openSuggestions(props.comparison).slice(0, 3);

  function nextSteps({ kind, labels, expression }: Cause) {
    if (labels) return labels.map(ignoring);
    if (kind === 'data') return props.transfers;
    if (expression === props.comparison.query) return [];
    return [{ label: 'Compare this expression', run: () => openInCompare({ query: expression }) }];
  }

  return (
    <>
      <section class="section" aria-label="Verdict">
        <Verdict
          outcome={props.comparison.outcome}
          text={verdict(props.comparison, wording())}
          {...aboutQueries(props.report)}
        />
        <Show when={props.comparison.outcome === 'empty'}>
          <p class="muted">
            Neither side has a series for this query in this range. Check the metric’s name, the
            labels and the range.
          </p>
        </Show>
        <For each={props.comparison.causes}>
          {(cause) => <Remark {...describeCause(cause, wording())} actions={nextSteps(cause)} />}
        </For>
        <Show when={suggestions().length > 0}>
          <Notice actions={suggestions().map(ignoring)}>
            One label is all that keeps some series on one side only.
          </Notice>
        </Show>
        <Notes notes={props.comparison.notes} names={props.report.names} />
      </section>
      <Answers
        comparison={props.comparison}
        wording={wording()}
        onZoom={(range) => openInCompare({ window: windowOf(range) })}
      />
    </>
  );
}

interface AnswersProps {
  comparison: Comparison;
  wording: Wording;
  /** A stretch to set apart on the graphs. */
  shade?: TimeRange;
  onZoom: (range: TimeRange) => void;
}

/** The graphs of both answers, and their series. */
export function Answers(props: AnswersProps) {
  const [picked, setPicked] = createSignal<SeriesComparison>();
  return (
    <Show when={props.comparison.series.length > 0}>
      <Charts
        comparison={props.comparison}
        names={props.wording.names}
        picked={picked()}
        shade={props.shade}
        onZoom={props.onZoom}
      />
      <SeriesTable
        comparison={props.comparison}
        wording={props.wording}
        picked={picked()}
        onPick={setPicked}
      />
    </Show>
  );
}

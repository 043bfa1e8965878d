import { createMemo, createSignal, For, Show } from 'solid-js';
import {
  allReportJson,
  allReportText,
  allVerdict,
  coveringTolerance,
  describeFailures,
  describePattern,
  type AllReport,
  type Both,
  type MetricDifference,
  type Pattern,
} from '../../workers/compare/public';
import type { SourceRef } from '../../workers/model/source';
import { SearchField } from '../ui/fields';
import { formatCount, plural } from '../ui/format';
import type { NoticeAction } from '../ui/Notice';
import { MetricDetail } from './MetricDetail';
import { openInCompare } from './open';
import { PickTable } from './PickTable';
import { Notes, Remark, Verdict } from './Verdict';
import { wordingOf } from './wording';

/** A shorter list needs no search field. */
const SEARCHED_FROM = 12;

interface AllFindingsProps {
  report: AllReport;
  sides: Both<SourceRef>;
  onRetry: () => void;
}

/** What a comparison of every sample found: the patterns, then the metrics that differ. */
export function AllFindings(props: AllFindingsProps) {
  const wording = () => wordingOf(props.report);
  const [pickedName, setPickedName] = createSignal<string>();
  const picked = createMemo(() => props.report.metrics.find(({ name }) => name === pickedName()));

  function nextSteps(pattern: Pattern): NoticeAction[] {
    if (pattern.kind === 'labels') {
      const ignore = [...props.report.ignore, ...pattern.labels];
      return [
        { label: `Ignore ${pattern.labels.join(', ')}`, run: () => openInCompare({ ignore }) },
      ];
    }
    const relative = pattern.kind === 'rounding' ? coveringTolerance(pattern) : undefined;
    return relative ? [{ label: `Allow ${relative}`, run: () => openInCompare({ relative }) }] : [];
  }

  return (
    <>
      <section class="section" aria-label="Verdict">
        <Verdict
          outcome={props.report.outcome}
          text={allVerdict(props.report)}
          report={props.report}
          scope={`${plural(props.report.checked.samples, 'stored sample')} of ${plural(props.report.checked.series, 'series', 'series')}${props.report.match ? ` under ${props.report.match}` : ''}`}
          asText={() => allReportText(props.report)}
          asJson={() => allReportJson(props.report)}
        />
        <For each={describeFailures(props.report).slice(0, 5)}>
          {(text) => (
            <Remark tone="error" {...text} actions={[{ label: 'Try again', run: props.onRetry }]} />
          )}
        </For>
        <For each={props.report.patterns}>
          {(pattern) => (
            <Remark {...describePattern(pattern, wording())} actions={nextSteps(pattern)} />
          )}
        </For>
        <Notes notes={props.report.notes} names={props.report.names} />
      </section>
      <Show when={props.report.metrics.length > 0}>
        <MetricTable report={props.report} picked={picked()} onPick={setPickedName} />
      </Show>
      <Show when={picked()} keyed>
        {(metric) => <MetricDetail metric={metric} report={props.report} sides={props.sides} />}
      </Show>
    </>
  );
}

interface MetricTableProps {
  report: AllReport;
  picked?: MetricDifference;
  onPick: (name: string | undefined) => void;
}

function MetricTable(props: MetricTableProps) {
  const [search, setSearch] = createSignal('');
  const rows = createMemo(() => {
    const wanted = search().trim().toLowerCase();
    return props.report.metrics.filter(({ name }) => name.toLowerCase().includes(wanted));
  });
  const columns = () => [
    'Metric',
    'Series',
    `Only in ${props.report.names.left}`,
    `Only in ${props.report.names.right}`,
    'Different',
    'First difference',
  ];
  const cellsOf = ({ series, onlyLeft, onlyRight, different, examples }: MetricDifference) => [
    ...[series, onlyLeft, onlyRight, different].map((count) => (count ? formatCount(count) : '–')),
    wordingOf(props.report).time(examples[0].first.time),
  ];

  return (
    <section class="section" aria-label="Metrics that differ">
      <header>
        <h3>Samples that differ, by metric</h3>
        <Show when={props.report.metrics.length >= SEARCHED_FROM}>
          <SearchField label="Search metrics" value={search()} onInput={setSearch} />
        </Show>
      </header>
      <PickTable
        label="Metrics"
        class="by-metric"
        columns={columns()}
        rows={rows()}
        nameOf={({ name }) => name}
        cellsOf={cellsOf}
        picked={props.picked}
        onPick={(metric) => props.onPick(metric?.name)}
      />
      <Show when={rows().length === 0}>
        <p class="muted">No metric with that in its name differs.</p>
      </Show>
    </section>
  );
}

import { createMemo, createSignal, For, Show } from 'solid-js';
import {
  describePoint,
  describeStatus,
  describeValue,
  type Comparison,
  type SeriesComparison,
  type SeriesStatus,
  type Wording,
} from '../../workers/compare/public';
import { formatLabels } from '../../workers/model/labels';
import { Button } from '../ui/Button';
import { formatCount } from '../ui/format';
import { Segmented } from '../ui/Tabs';
import { VirtualList } from '../ui/VirtualList';

const STATUSES: Readonly<Record<SeriesStatus, { label: string; tone: string }>> = {
  differs: { label: 'Differs', tone: 'error' },
  'left-only': { label: 'Left only', tone: 'warning' },
  'right-only': { label: 'Right only', tone: 'warning' },
  matches: { label: 'Matches', tone: 'success' },
};

interface SeriesTableProps {
  comparison: Comparison;
  wording: Wording;
  picked?: SeriesComparison;
  onPick: (series: SeriesComparison | undefined) => void;
}

/** Every series, worst first, down to its first differing point. */
export function SeriesTable(props: SeriesTableProps) {
  const [only, setOnly] = createSignal<SeriesStatus | 'all'>('all');
  const rows = createMemo(() =>
    props.comparison.series.filter(({ status }) => [status, 'all'].includes(only())),
  );
  const filters = () =>
    (Object.keys(STATUSES) as SeriesStatus[])
      .filter((status) => props.comparison.counts[status] > 0)
      .map((value) => ({
        value,
        label: `${STATUSES[value].label} ${formatCount(props.comparison.counts[value])}`,
      }));
  const columns = () => [
    'Series',
    'Status',
    'Points that differ',
    'First difference',
    props.wording.names.left,
    props.wording.names.right,
  ];

  return (
    <section class="section" aria-label="Series">
      <header>
        <h3>Series, worst first</h3>
        <Show when={filters().length > 1}>
          <Segmented<SeriesStatus | 'all'>
            label="Show"
            value={only()}
            options={[{ value: 'all', label: 'All' }, ...filters()]}
            onChange={setOnly}
          />
        </Show>
      </header>
      <VirtualList
        label="Series"
        role="table"
        class="compare-table"
        count={rows().length}
        rowHeight={30}
        maxHeight={420}
        header={
          <For each={columns()}>
            {(title) => (
              <span role="columnheader" class="truncate" title={title}>
                {title}
              </span>
            )}
          </For>
        }
      >
        {(index) => (
          <Show when={rows()[index]}>{(series) => <Row {...props} series={series()} />}</Show>
        )}
      </VirtualList>
      <Show when={props.picked}>
        {(series) => (
          <div class="row">
            <p class="grow compare-detail">
              <code>{formatLabels(series().labels)}</code> {detailOf(series(), props.wording)}
            </p>
            <Button small onClick={() => props.onPick(undefined)}>
              Draw all series
            </Button>
          </div>
        )}
      </Show>
    </section>
  );
}

function Row(props: SeriesTableProps & { series: SeriesComparison }) {
  const name = () => formatLabels(props.series.labels);
  const isPicked = () => props.picked === props.series;
  const cells = () => {
    const { first, differing, points } = props.series;
    const share = `${formatCount(differing)} of ${formatCount(points)}`;
    if (!first) return [share, '', '', ''];
    return [
      share,
      props.wording.time(first.time),
      describeValue(first.left),
      describeValue(first.right),
    ];
  };
  return (
    <>
      <span role="cell">
        <button
          type="button"
          class="truncate mono"
          title={name()}
          aria-pressed={isPicked()}
          onClick={() => props.onPick(isPicked() ? undefined : props.series)}
        >
          {name()}
        </button>
      </span>
      <span role="cell">
        <span class={`badge ${STATUSES[props.series.status].tone}`}>
          {STATUSES[props.series.status].label}
        </span>
      </span>
      <For each={cells()}>
        {(text) => (
          <span role="cell" class="truncate" title={text}>
            {text}
          </span>
        )}
      </For>
    </>
  );
}

function detailOf({ status, exact, first, worst }: SeriesComparison, wording: Wording): string {
  if (status === 'matches') return `matches ${exact ? 'exactly' : 'within the tolerance'}.`;
  if (status !== 'differs' || !first || !worst)
    return `is ${describeStatus(status, wording.names)}.`;
  const most =
    worst.time === first.time ? '' : ` It differs most ${describePoint(worst, wording)}.`;
  return `first differs ${describePoint(first, wording)}.${most}`;
}

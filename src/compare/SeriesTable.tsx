import { createMemo, createSignal, Show } from 'solid-js';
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
import { PickTable } from './PickTable';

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
      <PickTable
        label="Series"
        columns={columns()}
        rows={rows()}
        nameOf={({ labels }) => formatLabels(labels)}
        cellsOf={(series) => cellsOf(series, props.wording)}
        picked={props.picked}
        onPick={props.onPick}
      />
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

function cellsOf({ status, first, differing, points }: SeriesComparison, wording: Wording) {
  return [
    <span class={`badge ${STATUSES[status].tone}`}>{STATUSES[status].label}</span>,
    `${formatCount(differing)} of ${formatCount(points)}`,
    ...(first
      ? [wording.time(first.time), describeValue(first.left), describeValue(first.right)]
      : ['', '', '']),
  ];
}

function detailOf({ status, exact, first, worst }: SeriesComparison, wording: Wording): string {
  if (status === 'matches') return `matches ${exact ? 'exactly' : 'within the tolerance'}.`;
  if (status !== 'differs' || !first || !worst)
    return `is ${describeStatus(status, wording.names)}.`;
  const most =
    worst.time === first.time ? '' : ` It differs most ${describePoint(worst, wording)}.`;
  return `first differs ${describePoint(first, wording)}.${most}`;
}

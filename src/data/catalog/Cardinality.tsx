import { createMemo, createSignal, Show } from 'solid-js';
import type { CardinalityRequest } from '../../../workers/console/public';
import { formatLabels, METRIC_NAME } from '../../../workers/model/labels';
import { openInExplorer } from '../../query/page/open';
import { databases, switchDatabase } from '../../sources/current';
import { engine } from '../../sources/engine';
import { SearchField } from '../../ui/fields';
import { formatCount } from '../../ui/format';
import { VirtualList } from '../../ui/VirtualList';
import { searchByName } from './search';
import { Busy, Failure } from './Status';
import { createStored } from './stored';

/** Three lists that narrow from left to right: metrics, their labels, and a label's values. */
export function Cardinality(props: { db: string }) {
  const [metric, setMetric] = createSignal<string>();
  const [label, setLabel] = createSignal<string>();

  function graph(value: string) {
    const picked = metric();
    const labels = { ...(picked && { [METRIC_NAME]: picked }), [label() ?? '']: value };
    const range = databases().find(({ name }) => name === props.db)?.span;
    switchDatabase(props.db);
    openInExplorer({ queries: [formatLabels(labels)], range });
  }

  return (
    <div class="data-cardinality">
      <Ranking
        title="Metrics"
        unit="series"
        request={{ db: props.db, by: 'metric' }}
        chosen={metric()}
        onChoose={(name) => setMetric(name === metric() ? undefined : name)}
      />
      <Ranking
        title={`Labels of ${metric() ?? 'all metrics'}`}
        unit="values"
        request={{ db: props.db, by: 'label', metric: metric() }}
        chosen={label()}
        onChoose={setLabel}
      />
      <Show when={label()} fallback={<p class="empty">Choose a label to see its values.</p>}>
        {(name) => (
          <Ranking
            title={`Values of ${name()}`}
            unit="series"
            request={{ db: props.db, by: 'value', metric: metric(), label: name() }}
            verb="Graph "
            onChoose={graph}
          />
        )}
      </Show>
    </div>
  );
}

interface RankingProps {
  title: string;
  unit: string;
  request: CardinalityRequest;
  chosen?: string;
  /** What choosing an entry does, where that is more than marking it. */
  verb?: string;
  onChoose: (name: string) => void;
}

function Ranking(props: RankingProps) {
  const [search, setSearch] = createSignal('');
  const ranking = createStored(
    () => props.request,
    (request, task) => engine.cardinality(request, task),
  );
  const all = () => ranking.value()?.entries ?? [];
  const entries = createMemo(() => searchByName(all(), search()));
  const total = () => ranking.value()?.total ?? 0;

  return (
    <section class="data-ranking" aria-label={props.title}>
      <div class="row">
        <h3 class="grow truncate" title={props.title}>
          {props.title} <span class="muted">{ranking.value() && formatCount(total())}</span>
        </h3>
        <span class="muted small">{props.unit}</span>
      </div>
      <SearchField
        label={`Search ${props.title}`}
        placeholder={
          all().length < total() ? `Search the top ${formatCount(all().length)}` : 'Search'
        }
        value={search()}
        onInput={setSearch}
      />
      <Busy of={ranking} label="Counting" />
      <Failure of={ranking} />
      <Show when={entries().length} fallback={<p class="muted">{ranking.value() && 'None.'}</p>}>
        <VirtualList label={props.title} count={entries().length} rowHeight={28} maxHeight={420}>
          {(index) => (
            <Show when={entries().at(index)}>
              {(entry) => (
                <button
                  type="button"
                  class="menu-item"
                  title={`${props.verb ?? ''}${entry().name}`}
                  aria-current={entry().name === props.chosen}
                  style={{ '--share': `${(100 * entry().count) / all()[0].count}%` }}
                  onClick={() => props.onChoose(entry().name)}
                >
                  <span class="mono grow truncate">{entry().name}</span>
                  {formatCount(entry().count)}
                </button>
              )}
            </Show>
          )}
        </VirtualList>
      </Show>
    </section>
  );
}

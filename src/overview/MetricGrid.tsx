import { createEffect, createMemo, createSignal, For, Match, on, Show, Switch } from 'solid-js';
import type { Task } from '../../workers/model/task';
import type { TimeRange } from '../../workers/model/time';
import { guessUnit } from '../graph/guess-unit';
import { formatInUnit } from '../graph/units';
import { fitWindow, windowOf } from '../query/time/window';
import { Button } from '../ui/Button';
import { formatCount, plural } from '../ui/format';
import { Notice } from '../ui/Notice';
import { createSteady } from '../ui/steady';
import { VirtualList } from '../ui/VirtualList';
import { captionOf, queriesOf } from './charts';
import { loadDrawing } from './drawing';
import { createInSight } from './in-sight';
import { LazySpark } from './LazySpark';
import { MetricDialog } from './MetricDialog';
import { labelFilter, setLabelFilter, setWindow, storedSpan, timing, type Scene } from './scene';
import { createSurvey, type Survey, type Surveyed } from './survey';

/** How many graphs are added each time that the end comes into sight. */
const PAGE = 25;
const ROW_HEIGHT = 28;

interface MetricGridProps {
  search: string;
  shade?: TimeRange;
  onClearSearch: () => void;
}

/** A small graph for every metric that moves, by prefix. */
export function MetricGrid(props: MetricGridProps) {
  const [wanted, setWanted] = createSignal(PAGE);
  const [opened, setOpened] = createSignal<Surveyed>();
  const [atEnd, watchEnd] = createInSight();
  const survey = createSurvey(() => props.search, wanted);
  const shown = createMemo(() => survey.value()?.moving.slice(0, wanted()) ?? []);
  const byName = createMemo(() => new Map(shown().map((metric) => [metric.name, metric])));
  const isEmpty = ({ moving, still, left }: Survey) => moving.length + still.length + left === 0;

  createEffect(
    on(
      () => props.search,
      () => setWanted(PAGE),
    ),
  );
  createEffect(
    on(
      () => props.shade,
      () => setOpened(undefined),
    ),
  );
  createEffect(() => {
    if (atEnd() && (survey.value()?.moving.length ?? 0) >= wanted()) setWanted(wanted() + PAGE);
  });

  return (
    <section class="stack" aria-label="Metrics" aria-busy={!survey.value() && !survey.error()}>
      <Switch fallback={<p class="empty if-slow">Looking at the metrics…</p>}>
        <Match when={survey.error()}>
          {(error) => (
            <Notice
              tone="error"
              title="The metrics could not be listed"
              actions={[{ label: 'Try again', run: survey.reload }]}
            >
              {error().message}
            </Notice>
          )}
        </Match>
        <Match when={survey.value()}>
          {(found) => (
            <Show when={!isEmpty(found())} fallback={<NoMetrics {...props} />}>
              <StillMetrics survey={found()} onOpen={setOpened} />
            </Show>
          )}
        </Match>
      </Switch>
      <div class="metric-grid">
        <For each={[...byName().keys()]}>
          {(name, index) => (
            <Show when={byName().get(name)}>
              {(metric) => (
                <div class="metric-cell">
                  <Show
                    when={(shown()[index() - 1]?.group ?? '') !== metric().group}
                    fallback={<div class="group-rule" />}
                  >
                    <h3 class="group-rule">
                      <span class="truncate">{metric().group}</span>
                    </h3>
                  </Show>
                  <Tile metric={metric()} shade={props.shade} onOpen={() => setOpened(metric())} />
                </div>
              )}
            </Show>
          )}
        </For>
      </div>
      {/* A new mark for each page, so that the last page's place is not taken for this one's. */}
      <Show when={wanted()} keyed>
        <div ref={watchEnd} />
      </Show>
      <Show when={opened()} keyed>
        {(metric) => (
          <MetricDialog metric={metric} shade={props.shade} onClose={() => setOpened(undefined)} />
        )}
      </Show>
    </section>
  );
}

/** A rate takes every other automatic step, which is calmer and, unlike for a gauge, loses no spike. */
function loadTile(metric: Surveyed, scene: Scene, task: Task) {
  const { start, end } = scene;
  const isExact = metric.reading === 'value' || typeof timing().resolution === 'number';
  const step = isExact ? scene.step : 2 * scene.step;
  const coarse = { ...scene, start: start + ((end - start) % step), step };
  return loadDrawing({ ...metric, queries: queriesOf(metric, coarse) }, coarse, task);
}

function Tile(props: { metric: Surveyed; shade?: TimeRange; onOpen: () => void }) {
  const metric = createSteady(() => props.metric);
  const prefix = () => {
    const { name, group } = metric();
    return group === '' || name === group ? '' : name.slice(0, group.length + 1);
  };
  return (
    <article class="tile card">
      <button
        type="button"
        class="tile-name"
        title={`${metric().name}\n${metric().help}`.trim()}
        onClick={() => props.onOpen()}
      >
        <span class="truncate cut-start">
          <bdi>
            <span class="muted">{prefix()}</span>
            {metric().name.slice(prefix().length)}
          </bdi>
        </span>
      </button>
      <LazySpark
        of={metric()}
        load={loadTile}
        caption={captionOf(metric())}
        shade={props.shade}
        onClick={() => props.onOpen()}
        onDrag={(range) => setWindow(windowOf(range))}
      />
    </article>
  );
}

/** One line for all the metrics that never move, which unfolds by itself when there are no others. */
function StillMetrics(props: { survey: Survey; onOpen: (metric: Surveyed) => void }) {
  const [chosen, setChosen] = createSignal<boolean>();
  const still = () => props.survey.still;
  const isOpen = () => chosen() ?? props.survey.moving.length + props.survey.left === 0;
  const valuesOf = ({ name, values }: Surveyed) =>
    [...new Set(values?.map((value) => formatInUnit(value, guessUnit(name))))].join(' – ');

  return (
    <>
      <header class="row metrics-header">
        <h2>
          {props.survey.moving.length > 0
            ? plural(props.survey.moving.length, 'metric moves', 'metrics move')
            : 'Metrics'}
        </h2>
        <Show when={still().length > 0}>
          <Button
            variant="quiet"
            small
            icon={isOpen() ? 'chevronDown' : 'chevronRight'}
            aria-expanded={isOpen()}
            onClick={() => setChosen(!isOpen())}
          >
            {plural(still().length, 'metric never moves', 'metrics never move')}
          </Button>
        </Show>
        <Show when={props.survey.left > 0}>
          <span class="muted small if-slow">{formatCount(props.survey.left)} more to look at</span>
        </Show>
      </header>
      <Show when={isOpen() && still().length > 0}>
        <VirtualList
          class="still-list card"
          role="table"
          label="Metrics that never move"
          count={still().length}
          rowHeight={ROW_HEIGHT}
          maxHeight={12.5 * ROW_HEIGHT}
        >
          {(index) => (
            <Show when={still().at(index)}>
              {(metric) => (
                <>
                  <div role="rowheader">
                    <button
                      type="button"
                      class="tile-name"
                      title={metric().help}
                      onClick={() => props.onOpen(metric())}
                    >
                      <span class="truncate">{metric().name}</span>
                    </button>
                  </div>
                  <div role="cell" class="truncate">
                    {valuesOf(metric())}
                  </div>
                  <div role="cell" class="muted truncate">
                    {plural(metric().series, 'series', 'series')}
                  </div>
                </>
              )}
            </Show>
          )}
        </VirtualList>
      </Show>
    </>
  );
}

function NoMetrics(props: MetricGridProps) {
  const isFiltered = () => Object.keys(labelFilter()).length > 0;
  return (
    <div class="empty" role="status">
      <p>
        No metric in this range{props.search ? ` matches “${props.search}”` : ' has samples'}
        {isFiltered() && ' with these labels'}.
      </p>
      <div class="row">
        <Show when={props.search}>
          <Button onClick={() => props.onClearSearch()}>Clear the search</Button>
        </Show>
        <Show when={isFiltered()}>
          <Button onClick={() => setLabelFilter({})}>Clear the filter</Button>
        </Show>
        <Show when={!props.search && !isFiltered() && storedSpan()}>
          {(span) => (
            <Button onClick={() => setWindow(fitWindow(span().bulk))}>Show all the data</Button>
          )}
        </Show>
      </div>
    </div>
  );
}

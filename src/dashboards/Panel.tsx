import {
  createEffect,
  createMemo,
  createSignal,
  ErrorBoundary,
  For,
  lazy,
  Match,
  onCleanup,
  Show,
  Suspense,
  Switch,
  type JSX,
} from 'solid-js';
import {
  describeCause,
  type Display,
  type PanelOutcome,
  type PlacedPanel,
} from '../../workers/dashboard/public';
import { messageOf } from '../../workers/model/errors';
import type { AnyQuery } from '../../workers/model/explanation';
import type { SourceRef } from '../../workers/model/source';
import { formatDuration } from '../../workers/model/time';
import { askAbout } from '../explain/ask-about';
import { openInExplorer } from '../query/page/open';
import { MOST_PANELS } from '../query/page/state';
import { engine } from '../sources/engine';
import { createAsync } from '../ui/async';
import { IconButton } from '../ui/Button';
import { formatTimeRange } from '../ui/format';
import { Icon, type IconName } from '../ui/Icon';
import { Popover } from '../ui/Popover';
import { createSize } from '../ui/size';
import { sameData } from '../ui/steady';
import { zone } from '../ui/zone';
import { HeatmapPanel, StatesPanel } from './panels/OverTime';
import { TablePanel } from './panels/Table';
import { GraphPanel } from './panels/TimeSeries';
import { ValuesPanel } from './panels/Values';
import { lacksData, type Session } from './session';
import { Links } from './Variables';
import './panel.css';

const Prose = lazy(() => import('./panels/Prose'));

type Outcome = PanelOutcome & { source: SourceRef };

/** Runs a panel while it is in view. Out of view it keeps its last outcome, and asks nothing. */
function createOutcome(
  props: { placed: PlacedPanel; session: Session },
  width: () => number,
  isInView: () => boolean,
) {
  const question = () => {
    const { source, window, scrapeInterval } = props.session.view.value() ?? {};
    return { source, window, scrapeInterval, scope: props.placed.scope, zone: zone() };
  };
  // A step is rounded, so a small change of width need not ask again.
  const pixels = createMemo(() => Math.ceil(width() / 100) * 100);
  const asked = createMemo<[ReturnType<typeof question>, number] | undefined>(
    (before) => (isInView() && pixels() > 0 ? [question(), pixels()] : before),
    undefined,
    { equals: sameData },
  );
  const version = createMemo<number>(
    (before) => (isInView() ? (props.session.view.value()?.version ?? 0) : before),
    0,
  );
  const outcome = createAsync(
    () => asked(),
    ([, pixels], task) => props.session.run(props.placed, pixels, task),
    () => version(),
  );

  createEffect(() => {
    props.session.setting();
    const state = outcome.error() ? 'error' : outcome.value()?.state;
    if (state && !outcome.loading() && sameData(asked()?.[0], question()))
      props.session.report(props.placed.key, state);
  });
  return outcome;
}

export function Panel(props: { placed: PlacedPanel; session: Session }) {
  const [size, measure] = createSize();
  const [isInView, setInView] = createSignal(false);
  const observer = new IntersectionObserver((entries) =>
    setInView(entries[entries.length - 1].isIntersecting),
  );
  onCleanup(() => observer.disconnect());
  const outcome = createOutcome(props, () => size().width, isInView);

  const queries = () =>
    [...new Set(outcome.value()?.queries.map(({ request }) => request.query))].slice(
      0,
      MOST_PANELS,
    );
  const notes = () => {
    const { notes = [], message, display } = outcome.value() ?? {};
    return message && display ? [message, ...notes] : notes;
  };
  const ownRange = () => {
    const [own, shared] = [outcome.value()?.range, props.session.view.value()?.range];
    const { timeFrom, timeShift } = props.placed.panel;
    return (timeFrom || timeShift) && !outcome.loading() && !sameData(own, shared)
      ? own
      : undefined;
  };

  /** A text panel without text is there for its title. */
  const isHeading = () => {
    const display = outcome.value()?.display;
    return display?.kind === 'text' && display.content.trim() === '';
  };

  function explore() {
    const { range, queries: ran = [] } = outcome.value() ?? {};
    const isInstant = ran.every(({ request }) => 'time' in request);
    openInExplorer({ queries: queries(), range, time: isInstant ? range?.end : undefined });
  }

  return (
    <section
      ref={(element) => {
        measure(element);
        observer.observe(element);
      }}
      class="card dashboard-panel"
      classList={{ untitled: props.placed.title.trim() === '', heading: isHeading() }}
      aria-label={props.placed.title || 'Panel without a title'}
      aria-busy={outcome.loading()}
      data-state={outcome.value()?.state}
    >
      <header>
        <Show when={props.placed.title.trim()}>
          <h3 class="truncate" title={props.placed.title}>
            {props.placed.title}
          </h3>
        </Show>
        <Show when={ownRange()}>
          {(range) => (
            <span class="badge" title={formatTimeRange(range())}>
              {props.placed.panel.timeShift
                ? `−${props.placed.panel.timeShift}`
                : `last ${formatDuration(range().end - range().start)}`}
            </span>
          )}
        </Show>
        <Show when={notes().length > 0}>
          <div class="panel-warning">
            <Popover small icon="warning" label="What is missing here" class="panel-about">
              {() => <For each={notes()}>{(note) => <p>{note}</p>}</For>}
            </Popover>
          </div>
        </Show>
        <div class="panel-actions">
          <Show
            when={props.placed.description || props.placed.links.length > 0 || queries().length > 0}
          >
            <Popover small icon="info" label="About this panel" align="end" class="panel-about">
              {() => <About placed={props.placed} outcome={outcome.value()} />}
            </Popover>
          </Show>
          <Show when={queries().length > 0}>
            <IconButton small icon="search" label="Open in Explore" onClick={explore} />
          </Show>
        </div>
      </header>
      <div class="dashboard-panel-body">
        <ErrorBoundary
          fallback={(error) => (
            <Placeholder icon="error">The panel could not be drawn: {messageOf(error)}</Placeholder>
          )}
        >
          <Show when={outcome.error()}>
            {(error) => <Placeholder icon="error">{error().message}</Placeholder>}
          </Show>
          <Show when={outcome.value()}>{(shown) => <Body outcome={shown()} />}</Show>
        </ErrorBoundary>
      </div>
    </section>
  );
}

function Body(props: { outcome: Outcome }) {
  const as = <Kind extends Display['kind']>(...kinds: Kind[]) => {
    const display = props.outcome.display;
    return kinds.some((kind) => kind === display?.kind)
      ? (display as Display & { kind: Kind })
      : undefined;
  };
  return (
    <Switch
      fallback={
        <Placeholder>
          {props.outcome.notes.at(-1) ??
            'The queries have data, but nothing is left for this panel to show.'}
        </Placeholder>
      }
    >
      <Match when={as('text')}>
        {(text) => (
          <Suspense>
            <Prose mode={text().mode} content={text().content} />
          </Suspense>
        )}
      </Match>
      <Match when={props.outcome.state === 'empty'}>
        <Empty outcome={props.outcome} text={as('stat')?.values[0].text} />
      </Match>
      <Match when={as('graph')}>
        {(graph) => <GraphPanel graph={graph()} range={props.outcome.range} />}
      </Match>
      <Match when={as('stat', 'gauge', 'bars', 'pie')}>
        {(values) => <ValuesPanel display={values()} />}
      </Match>
      <Match when={as('table')}>{(table) => <TablePanel display={table()} />}</Match>
      <Match when={as('states')}>
        {(states) => <StatesPanel display={states()} range={props.outcome.range} />}
      </Match>
      <Match when={as('heatmap') ?? props.outcome.histograms}>
        <HeatmapPanel display={as('heatmap')} outcome={props.outcome} />
      </Match>
      <Match when={props.outcome.message}>
        {(message) => (
          <Placeholder icon={props.outcome.state === 'error' ? 'error' : 'info'}>
            {message()}
          </Placeholder>
        )}
      </Match>
    </Switch>
  );
}

function Placeholder(props: { icon?: IconName; title?: string; children: JSX.Element }) {
  return (
    <div
      class="panel-placeholder"
      classList={{ error: props.icon === 'error' }}
      // A small panel cuts the text short.
      onPointerEnter={({ currentTarget }) =>
        (currentTarget.title = currentTarget.lastChild?.textContent ?? '')
      }
    >
      <Show when={props.icon}>{(icon) => <Icon name={icon()} />}</Show>
      <Show when={props.title}>
        <strong>{props.title}</strong>
      </Show>
      <p>{props.children}</p>
    </div>
  );
}

/** `text` is what the dashboard wants shown for no value. */
function Empty(props: { outcome: Outcome; text?: string }) {
  return (
    <Placeholder title={props.text ?? 'No data'}>
      <Show
        when={props.outcome.queries.find(({ series }) => series === 0)}
        fallback={props.outcome.queries.length === 0 && 'The panel has no query.'}
      >
        {(first) => <Cause request={first().request} source={props.outcome.source} />}
      </Show>
    </Placeholder>
  );
}

/** Why a query gave no series. */
function Cause(props: { request: AnyQuery; source: SourceRef }) {
  const diagnosis = askAbout(props, engine.diagnose);
  const text = () => {
    const found = diagnosis.value();
    return found ? describeCause(found) : diagnosis.error()?.message;
  };
  return <Show when={!lacksData()}>{text()}</Show>;
}

/** The description, the links, and each query as it ran. */
function About(props: { placed: PlacedPanel; outcome?: Outcome }) {
  return (
    <>
      <h3>{props.placed.title}</h3>
      <Show when={props.placed.description}>
        <Suspense>
          <Prose mode="markdown" content={props.placed.description} />
        </Suspense>
      </Show>
      <Links links={props.placed.links} />
      <Show when={props.outcome?.message}>{(message) => <p>{message()}</p>}</Show>
      <Show when={props.outcome}>
        {(outcome) => (
          <For each={outcome().queries}>
            {(query) => <Query {...query} source={outcome().source} />}
          </For>
        )}
      </Show>
    </>
  );
}

function Query(props: { request: AnyQuery; series?: number; source: SourceRef }) {
  return (
    <div>
      <pre>{props.request.query}</pre>
      <p class="muted small">
        {props.series === undefined ? 'Not answered' : `${props.series} series`}
        {'step' in props.request
          ? `, every ${formatDuration(props.request.step)}. `
          : ', at the end of the range. '}
        <Show when={props.series === 0}>
          <Cause request={props.request} source={props.source} />
        </Show>
      </p>
    </div>
  );
}

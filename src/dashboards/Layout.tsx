import {
  createMemo,
  createSignal,
  For,
  Match,
  Show,
  Switch,
  type Accessor,
  type JSX,
} from 'solid-js';
import {
  GRID_COLUMNS,
  placedPanels,
  type PlacedLayout,
  type PlacedPanel,
  type PlacedSection,
} from '../../workers/dashboard/public';
import { plural } from '../ui/format';
import { Icon } from '../ui/Icon';
import { createSteady } from '../ui/steady';
import { Tabs } from '../ui/Tabs';
import { Panel } from './Panel';
import type { LoadedView, Session } from './session';
import { Variables } from './Variables';

interface Context {
  view: LoadedView;
  session: Session;
}

export function LayoutView(props: Context & { layout: PlacedLayout }) {
  const sections = () => (props.layout.kind === 'grid' ? [] : props.layout.sections);
  return (
    <Switch>
      <Match when={props.layout.kind === 'grid' && props.layout.panels}>
        {(panels) => <Grid panels={panels()} session={props.session} />}
      </Match>
      <Match when={props.layout.kind === 'rows'}>
        <Shown items={sections()}>
          {(row) => <Row section={row()} view={props.view} session={props.session} />}
        </Shown>
      </Match>
      <Match when={props.layout.kind === 'tabs'}>
        <TabbedSections sections={sections()} view={props.view} session={props.session} />
      </Match>
    </Switch>
  );
}

/** Draws the items that are not hidden. Each keeps its component for as long as its key is there. */
function Shown<T extends { key: string; hidden: boolean }>(props: {
  items: T[];
  children: (item: Accessor<T>) => JSX.Element;
}) {
  const byKey = createMemo(
    () => new Map(props.items.filter(({ hidden }) => !hidden).map((item) => [item.key, item])),
  );
  return (
    <For each={[...byKey().keys()]}>
      {(key) => <Show when={byKey().get(key)}>{(item) => props.children(item)}</Show>}
    </For>
  );
}

/** In reading order, which is also the order on a narrow page. */
function Grid(props: { panels: PlacedPanel[]; session: Session }) {
  const ordered = createMemo(() => props.panels.toSorted((a, b) => a.y - b.y || a.x - b.x));
  const lines = () =>
    Math.max(0, ...props.panels.map(({ y, height, hidden }) => (hidden ? 0 : y + height)));
  return (
    <div class="dashboard-grid" style={{ '--lines': lines() }}>
      <Shown items={ordered()}>
        {(placed) => (
          <div
            class="dashboard-cell"
            classList={{
              minor: placed().width <= 6 && /stat|gauge|text/.test(placed().panel.drawnAs),
            }}
            style={{
              '--x': placed().x / GRID_COLUMNS,
              '--width': placed().width / GRID_COLUMNS,
              '--y': placed().y,
              '--height': placed().height,
            }}
          >
            <Panel placed={placed()} session={props.session} />
          </div>
        )}
      </Shown>
    </div>
  );
}

function Row(props: Context & { section: PlacedSection }) {
  const [toggled, setToggled] = createSignal<boolean>();
  const isOpen = () => toggled() ?? (props.section.title === undefined || !props.section.collapsed);
  const count = () => placedPanels(props.section.layout).filter(({ hidden }) => !hidden).length;
  return (
    <>
      <Show when={props.section.title !== undefined}>
        <h2 class="dashboard-row">
          <button type="button" aria-expanded={isOpen()} onClick={() => setToggled(!isOpen())}>
            <Icon name={isOpen() ? 'chevronDown' : 'chevronRight'} />
            <span class="truncate">{props.section.title || 'Row'}</span>
            <Show when={!isOpen()}>
              <span class="muted small">{plural(count(), 'panel')}</span>
            </Show>
          </button>
        </h2>
      </Show>
      <Show when={isOpen()}>
        <Content {...props} />
      </Show>
    </>
  );
}

function TabbedSections(props: Context & { sections: PlacedSection[] }) {
  const [chosen, setChosen] = createSignal<string>();
  const options = createSteady(() =>
    props.sections
      .filter(({ hidden }) => !hidden)
      .map(({ key, title }) => ({ value: key, label: title || 'Tab' })),
  );
  const current = () =>
    (options().find(({ value }) => value === chosen()) ?? options().at(0))?.value ?? '';
  return (
    <>
      <div class="dashboard-tabs">
        <Tabs
          label="Tabs of the dashboard"
          value={current()}
          options={options()}
          onChange={setChosen}
        />
      </div>
      <Shown items={props.sections.filter(({ key }) => key === current())}>
        {(tab) => <Content section={tab()} view={props.view} session={props.session} />}
      </Shown>
    </>
  );
}

function Content(props: Context & { section: PlacedSection }) {
  return (
    <>
      <Variables variables={props.section.variables} view={props.view} />
      <LayoutView layout={props.section.layout} view={props.view} session={props.session} />
    </>
  );
}

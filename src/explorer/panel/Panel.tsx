import { createMemo, Match, Show, Switch, untrack } from 'solid-js';
import { modeFor } from '../../graph/view';
import { QueryBar } from '../../query/editor/QueryBar';
import { clock } from '../../query/page/current';
import { MomentField } from '../../query/time/MomentField';
import { stepOf } from '../../query/time/step';
import { TimeControls } from '../../query/time/TimeControls';
import { currentRef } from '../../sources/current';
import { Button } from '../../ui/Button';
import { Menu } from '../../ui/Popover';
import { Tabs } from '../../ui/Tabs';
import { GraphControls } from './GraphControls';
import { panelMenu, type Handoff } from './menu';
import { createPanelModel } from './model';
import { PanelBody } from './PanelBody';
import { RightQuery } from './RightQuery';
import { Status } from './Status';
import './panel.css';

const TABS = [
  { value: 'graph', label: 'Graph' },
  { value: 'table', label: 'Table' },
  { value: 'explain', label: 'Explain' },
] as const;

export function Panel(props: { index: number; handoffs: readonly Handoff[] }) {
  const panel = createPanelModel(() => props.index);
  const { state, timing } = panel;
  const mode = createMemo(() =>
    modeFor(panel.answer.value()?.result.series ?? [], state().view.mode),
  );
  const added = untrack(() => state().query === '' && props.index > 0);

  return (
    <section class="card panel" aria-label={`Panel ${props.index + 1}`}>
      <QueryBar
        label="Query"
        source={currentRef()}
        text={panel.draft()}
        autofocus={added}
        onInput={panel.setDraft}
        onRun={panel.run}
      >
        <Menu icon="more" label="Panel menu" align="end" items={panelMenu(panel, props.handoffs)} />
      </QueryBar>
      <Show when={state().rightQuery !== undefined && state().tab === 'graph'}>
        <RightQuery panel={panel} />
      </Show>
      <Show when={state().timing}>
        <div class="toolbar own-time">
          <Button variant="quiet" icon="link" onClick={() => panel.update({ timing: undefined })}>
            Follow the page’s range
          </Button>
          <TimeControls timing={timing()} onChange={(next) => panel.update({}, next)} />
        </div>
      </Show>
      <div class="panel-bar">
        <Tabs label="View" value={state().tab} options={TABS} onChange={panel.showTab} />
        <Status panel={panel} />
        <Switch>
          <Match when={state().tab === 'graph'}>
            <GraphControls view={{ ...state().view, mode: mode() }} onChange={panel.setView} />
          </Match>
          <Match when={state().tab === 'table'}>
            <MomentField
              time={state().moment ?? timing().window.end ?? clock.now()}
              own={state().moment !== undefined}
              step={stepOf(timing())}
              onChange={(moment) => panel.update({ moment })}
            />
          </Match>
        </Switch>
      </div>
      <PanelBody panel={panel} />
    </section>
  );
}

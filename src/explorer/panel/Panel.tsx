import { createMemo, Match, Show, Switch, untrack } from 'solid-js';
import { modeFor } from '../../graph/view';
import { Button } from '../../ui/Button';
import { Menu } from '../../ui/Popover';
import { Tabs } from '../../ui/Tabs';
import { QueryBar } from '../editor/QueryBar';
import { now } from '../time/clock';
import { MomentField } from '../time/MomentField';
import { stepOf } from '../time/step';
import { TimeControls } from '../time/TimeControls';
import { GraphControls } from './GraphControls';
import { panelMenu } from './menu';
import { createPanelModel } from './model';
import { PanelBody } from './PanelBody';
import { Status } from './Status';
import './panel.css';

const TABS = [
  { value: 'graph', label: 'Graph' },
  { value: 'table', label: 'Table' },
  { value: 'explain', label: 'Explain' },
] as const;

export function Panel(props: { index: number }) {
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
        text={panel.draft()}
        autofocus={added}
        onInput={panel.setDraft}
        onRun={panel.run}
      >
        <Menu icon="more" label="Panel menu" align="end" items={panelMenu(panel)} />
      </QueryBar>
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
              time={state().moment ?? timing().window.end ?? now()}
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

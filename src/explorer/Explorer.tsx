import { createMemo, For, Match, Switch } from 'solid-js';
import { Welcome } from '../demo/Welcome';
import { databasesKnown } from '../sources/current';
import { Button } from '../ui/Button';
import { followData, nothingToQuery } from './follow-data';
import { addPanel } from './keys';
import { Panel } from './panel/Panel';
import { explorerState, panelKeys } from './state/current';
import { MOST_PANELS } from './state/state';
import { Toolbar } from './Toolbar';
import { VariableFields } from './variables/VariableFields';
import './explorer.css';

export function Explorer() {
  followData();
  const hasWork = createMemo(
    () =>
      (databasesKnown() && !nothingToQuery()) ||
      explorerState().panels.some(({ query }) => query !== ''),
  );

  return (
    <Switch>
      <Match when={hasWork()}>
        <div class="screen explorer" classList={{ single: panelKeys().length === 1 }}>
          <h1 class="visually-hidden">Explore</h1>
          <Toolbar />
          <VariableFields />
          <For each={panelKeys()}>{(_, index) => <Panel index={index()} />}</For>
          <div class="row">
            <Button
              variant="quiet"
              icon="plus"
              disabled={panelKeys().length >= MOST_PANELS}
              onClick={addPanel}
            >
              Add a panel
            </Button>
          </div>
        </div>
      </Match>
      <Match when={databasesKnown()}>
        <Welcome />
      </Match>
    </Switch>
  );
}

import { createMemo, For, Match, Switch, type Component } from 'solid-js';
import { explorerState, panelKeys, updateExplorer } from '../query/page/current';
import { MOST_PANELS } from '../query/page/state';
import { VariableFields } from '../query/variables/VariableFields';
import { currentRef, databasesKnown } from '../sources/current';
import { Button } from '../ui/Button';
import { followData, nothingToQuery } from './follow-data';
import { addPanel } from './keys';
import type { Handoff } from './panel/menu';
import { Panel } from './panel/Panel';
import { Toolbar } from './Toolbar';
import './explorer.css';

/** What the shell lends from other screens. */
interface ExplorerProps {
  Welcome: Component;
  Examples: Component<{ onPick: () => void }>;
  handoffs: readonly Handoff[];
}

export function Explorer(props: ExplorerProps) {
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
          <Toolbar Examples={props.Examples} />
          <VariableFields
            source={currentRef()}
            queries={explorerState().panels.flatMap(({ query, rightQuery = '' }) => [
              query,
              rightQuery,
            ])}
            values={explorerState().variables}
            onChange={(variables) => updateExplorer({ variables })}
          />
          <For each={panelKeys()}>
            {(_, index) => <Panel index={index()} handoffs={props.handoffs} />}
          </For>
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
        <props.Welcome />
      </Match>
    </Switch>
  );
}

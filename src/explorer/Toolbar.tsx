import {
  createEffect,
  createMemo,
  createSignal,
  onCleanup,
  Show,
  Suspense,
  type Component,
} from 'solid-js';
import { formatDuration } from '../../workers/model/time';
import { explorerState, updateExplorer, clock } from '../query/page/current';
import { TimeControls } from '../query/time/TimeControls';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Menu, Popover } from '../ui/Popover';
import { KeyList } from './KeyList';
import { listenForKeys } from './keys';
import { SavedSets } from './saved/SavedSets';

const REFRESH_INTERVALS = [5000, 15_000, 60_000, 300_000];

export function Toolbar(props: { Examples: Component<{ onPick: () => void }> }) {
  const [dialog, setDialog] = createSignal<'examples' | 'keys'>();
  const close = () => setDialog(undefined);
  listenForKeys(() => setDialog('keys'));

  return (
    <div class="toolbar page-toolbar">
      <div class="toolbar-start">
        <Button variant="quiet" icon="book" onClick={() => setDialog('examples')}>
          Examples
        </Button>
        <Popover
          variant="quiet"
          icon="bookmark"
          label="Saved panels"
          text="Saved"
          class="saved-sets"
        >
          {(hide) => <SavedSets onOpened={hide} />}
        </Popover>
        <IconButton icon="keyboard" label="Keys" onClick={() => setDialog('keys')} />
      </div>
      <TimeControls
        timing={explorerState().timing}
        onChange={(timing) => updateExplorer({ timing })}
      />
      <RefreshMenu />
      <Show when={dialog() === 'examples'}>
        <Dialog title="Examples" wide onClose={close}>
          <Suspense>
            <props.Examples onPick={close} />
          </Suspense>
        </Dialog>
      </Show>
      <Show when={dialog() === 'keys'}>
        <Dialog title="Keys" onClose={close}>
          <KeyList />
        </Dialog>
      </Show>
    </div>
  );
}

function RefreshMenu() {
  const interval = createMemo(() => explorerState().refresh);

  createEffect(() => {
    if (!interval()) return;
    // Starting over while a query runs would keep a slow one from ever ending.
    const idle = () => !document.hidden && !document.querySelector('.panel-body[aria-busy=true]');
    const timer = setInterval(() => idle() && clock.runAll(), interval());
    onCleanup(() => clearInterval(timer));
  });

  const choice = (refresh?: number) => ({
    label: refresh ? `Every ${formatDuration(refresh)}` : 'Only when asked',
    current: refresh === interval(),
    startsGroup: !refresh,
    run: () => updateExplorer({ refresh }),
  });

  return (
    <Menu
      icon="refresh"
      label="Refresh"
      variant="quiet"
      align="end"
      text={
        <Show when={interval()} fallback={<span class="visually-hidden">Refresh</span>}>
          {(every) => formatDuration(every())}
        </Show>
      }
      items={[
        { label: 'Run every panel now', run: clock.runAll },
        choice(),
        ...REFRESH_INTERVALS.map(choice),
      ]}
    />
  );
}

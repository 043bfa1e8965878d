import { createSignal, Show, Suspense, type Component } from 'solid-js';
import { atSampleInterval, explorerState, updateExplorer } from '../query/page/current';
import { RefreshMenu } from '../query/page/RefreshMenu';
import { TimeControls } from '../query/time/TimeControls';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Popover } from '../ui/Popover';
import { KeyList } from './KeyList';
import { listenForKeys } from './keys';
import { SavedSets } from './saved/SavedSets';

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
        timing={atSampleInterval(explorerState().timing)}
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

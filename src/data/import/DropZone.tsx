import { createSignal, For, lazy, onCleanup, Show } from 'solid-js';
import { recognizeDocument } from '../../../workers/ingest/public';
import { FilePicker, pastedText, setPastedText } from '../../ui/FilePicker';
import { filesOf } from '../../ui/gather-files';
import { Icon } from '../../ui/Icon';
import { Notice } from '../../ui/Notice';
import { AttemptNotice } from './AttemptNotice';
import { pendingChoice } from './choices';
import { importQueue, linkNotice, setLinkNotice, setShownReport, shownReport } from './importing';
import './import.css';

const ChoiceDialog = lazy(() => import('./ChoiceDialog'));
const PasteDialog = lazy(() => import('./PasteDialog'));
const ReportDialog = lazy(() => import('./report/ReportDialog'));

const carriesFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files') ?? false;

const takesText = (target: EventTarget | null) =>
  target instanceof Element &&
  target.closest('input, textarea, [contenteditable], dialog') !== null;

/** Makes the whole window take dropped and pasted data, and shows how each import goes. */
export function DropZone() {
  // Entering a child comes before leaving its parent, so this is 0 only outside the window.
  const [depth, setDepth] = createSignal(0);
  const mounted = new AbortController();
  onCleanup(() => mounted.abort());

  /** Captures, so that the editor does not take a file as text to insert. */
  function onDrag(
    type: `drag${'enter' | 'over' | 'leave'}` | 'drop',
    act: (data: DataTransfer) => void,
  ) {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer || !carriesFiles(event)) return;
      event.preventDefault();
      event.stopPropagation();
      act(event.dataTransfer);
    };
    addEventListener(type, listener, { capture: true, signal: mounted.signal });
  }

  onDrag('dragenter', () => setDepth((now) => now + 1));
  onDrag('dragleave', () => setDepth((now) => Math.max(0, now - 1)));
  onDrag('dragover', (data) => (data.dropEffect = 'copy'));
  onDrag('drop', (data) => {
    setDepth(0);
    setShownReport(undefined);
    importQueue.start(filesOf(data));
  });

  function onPaste({ clipboardData, target }: ClipboardEvent) {
    if (!clipboardData || takesText(target)) return;
    // A spreadsheet's cells come with a picture of themselves, so text goes first.
    const text = clipboardData.getData('text/plain');
    const kind = recognizeDocument(text)?.kind;
    if (kind) importQueue.start([new File([text], `Pasted ${kind}`)]);
    else if (text.trim() !== '') setPastedText(text);
    else if (clipboardData.files.length > 0) importQueue.start(filesOf(clipboardData));
  }
  addEventListener('paste', onPaste, { signal: mounted.signal });

  return (
    <>
      <FilePicker onPick={importQueue.start} />
      <For each={importQueue.attempts()}>{(attempt) => <AttemptNotice attempt={attempt} />}</For>
      <Show when={linkNotice()} keyed>
        {({ text, action }) => (
          <Notice actions={[action]} onDismiss={() => setLinkNotice(undefined)}>
            {text}
          </Notice>
        )}
      </Show>
      <Show when={pendingChoice()} keyed>
        {(choice) => <ChoiceDialog choice={choice} />}
      </Show>
      <Show when={depth() > 0}>
        {/* No mouse event fires during a drag, so one means that its end was missed. */}
        <div class="drop-veil" onMouseMove={() => setDepth(0)}>
          <Icon name="upload" />
          <h2>Drop to import</h2>
          <p>Files are read in this browser. Nothing is uploaded.</p>
        </div>
      </Show>
      <Show when={pastedText() !== undefined}>
        <PasteDialog text={pastedText() ?? ''} onClose={() => setPastedText(undefined)} />
      </Show>
      <Show when={shownReport()} keyed>
        {(report) => <ReportDialog report={report} onClose={() => setShownReport(undefined)} />}
      </Show>
    </>
  );
}

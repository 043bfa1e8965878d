import { createSignal, untrack } from 'solid-js';
import type { ImportOptions } from '../../../workers/model/import-report';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { TextArea } from '../../ui/fields';
import { formatCount } from '../../ui/format';
import { importQueue } from './importing';
import { OptionFields } from './OptionFields';

/** A text area takes seconds to lay out megabytes. */
const LONGEST_SHOWN = 100_000;
const SAMPLE = 'cpu,host=a usage=0.64 1700000000\ncpu,host=a usage=0.71 1700000060';

export default function PasteDialog(props: { text: string; onClose: () => void }) {
  const [text, setText] = createSignal(untrack(() => props.text));
  const [options, setOptions] = createSignal<ImportOptions>({});
  const [cut, setCut] = createSignal(untrack(text).length > LONGEST_SHOWN);

  function takeLongPaste(event: ClipboardEvent & { currentTarget: HTMLTextAreaElement }) {
    const pasted = event.clipboardData?.getData('text/plain') ?? '';
    if (pasted.length <= LONGEST_SHOWN || cut()) return;
    event.preventDefault();
    const { value, selectionStart, selectionEnd } = event.currentTarget;
    setCut(true);
    setText(value.slice(0, selectionStart) + pasted + value.slice(selectionEnd));
  }

  function submit() {
    importQueue.start([new File([text()], 'Pasted text')], options());
    props.onClose();
  }

  return (
    <Dialog
      title="Paste text"
      wide
      onClose={props.onClose}
      footer={
        <Button variant="primary" disabled={!/\S/.test(text())} onClick={submit}>
          Import
        </Button>
      }
    >
      <TextArea
        label="Line protocol, Prometheus text, CSV or any other format that a file may have"
        hint={
          cut()
            ? `Showing the start of ${formatCount(text().length)} characters. All will be imported.`
            : undefined
        }
        placeholder={SAMPLE}
        rows={12}
        wrap="off"
        mono
        autofocus
        readOnly={cut()}
        value={cut() ? text().slice(0, LONGEST_SHOWN) : text()}
        onInput={setText}
        onPaste={takeLongPaste}
      />
      <OptionFields options={options()} onChange={setOptions} />
    </Dialog>
  );
}

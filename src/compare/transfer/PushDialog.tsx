import { createSignal, Show, untrack } from 'solid-js';
import { createStore } from 'solid-js/store';
import { FerulaError } from '../../../workers/model/errors';
import type { Server } from '../../../workers/model/server';
import type { TimeRange } from '../../../workers/model/time';
import {
  commandForWriting,
  forwardedUrl,
  serverName,
  defaultWriteUrl,
  pushFormatsOf,
  readWriteUrl,
  type PushFormat,
} from '../../../workers/remote/public';
import { windowText } from '../../query/time/read-window';
import { fitWindow, LAST_HOUR, windowOf } from '../../query/time/window';
import { engine } from '../../sources/engine';
import { Sentence } from '../../sources/servers/Sentence';
import { createAction } from '../../ui/async';
import { confirm } from '../../ui/confirm';
import { Select, TextField } from '../../ui/fields';
import { Notice } from '../../ui/Notice';
import { zone } from '../../ui/zone';
import { openInCompare } from '../open';
import { readSelection } from './form';
import { amount, pushOutcome } from './outcomes';
import { TransferDialog } from './TransferDialog';

const FORMATS = [
  { value: 'remote-write', label: 'Remote write' },
  { value: 'line-protocol', label: 'Line protocol' },
] as const;

interface PushDialogProps {
  server: Server;
  db: string;
  span?: TimeRange;
  onClose: () => void;
}

export function PushDialog(props: PushDialogProps) {
  const [form, setForm] = createStore(
    untrack(() => ({
      selector: '',
      ...windowText(props.span ? fitWindow(props.span) : LAST_HOUR, zone()),
      format: 'remote-write' as PushFormat,
      url: defaultWriteUrl(props.server, 'remote-write'),
    })),
  );
  const [stopped, setStopped] = createSignal(false);

  const push = createAction(async (task, server: Server, db: string, close: () => void) => {
    setStopped(false);
    const url = readWriteUrl(form.url);
    const selection = { db, ...(await readSelection(form)) };
    const { samples, series } = await engine.previewPush(selection, task);
    if (samples === 0) {
      throw new FerulaError('input', `${db} has no samples for that selector in that range.`);
    }
    const agreed = await confirm({
      title: `Write to ${serverName(server)}?`,
      message: `This sends ${amount(samples, series)} from ${db} to ${url}. It cannot be undone from here.`,
      action: 'Write',
    });
    if (!agreed) return undefined;
    const report = await engine.push({ ...selection, server, url, format: form.format }, task);
    const compare = () => {
      close();
      openInCompare({ mode: 'one', query: selection.selector, window: windowOf(selection) });
    };
    return { ...pushOutcome(report, form.format), actions: [{ label: 'Compare', run: compare }] };
  });

  function cancel() {
    push.reset();
    setStopped(true);
  }

  return (
    <TransferDialog
      title={`Push ${props.db} to ${serverName(props.server)}`}
      verb="Push"
      form={form}
      onChange={setForm}
      transfer={push}
      failed="The push failed"
      onStart={() => void push.run(props.server, props.db, props.onClose)}
      onCancel={cancel}
      onClose={props.onClose}
    >
      <Select
        label="Format"
        value={form.format}
        options={FORMATS.filter(({ value }) => pushFormatsOf(props.server).includes(value))}
        onChange={(format) => setForm({ format, url: defaultWriteUrl(props.server, format) })}
      />
      <TextField label="Write URL" value={form.url} onInput={(url) => setForm({ url })} />
      <Show when={!forwardedUrl(props.server, form.url) && !push.error()}>
        <Notice>
          <Sentence
            text={`Most servers take no writes from a browser. Run \`${commandForWriting(props.server, form.url)}\` and push from the page that it opens.`}
          />
        </Notice>
      </Show>
      <Show when={stopped()}>
        <Notice tone="warning">
          The push was canceled. The server keeps what it had been sent.
        </Notice>
      </Show>
    </TransferDialog>
  );
}

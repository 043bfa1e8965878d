import { createUniqueId, For, Show, type JSX } from 'solid-js';
import { fractionDone } from '../../../workers/model/task';
import { Failure } from '../../sources/servers/Failure';
import { Sentence } from '../../sources/servers/Sentence';
import type { AsyncState } from '../../ui/async';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/fields';
import { plural } from '../../ui/format';
import { Notice, type NoticeAction } from '../../ui/Notice';
import { ProgressBar } from '../../ui/ProgressBar';
import { zoneName } from '../../ui/zone';
import { EVERY_SERIES, type SelectionForm } from './form';
import type { Outcome } from './outcomes';

interface TransferDialogProps {
  title: string;
  verb: string;
  form: SelectionForm;
  onChange: (part: Partial<SelectionForm>) => void;
  transfer: AsyncState<(Outcome & { actions: NoticeAction[] }) | undefined>;
  /** The heading of a failure. */
  failed: string;
  onStart: () => void;
  onCancel: () => void;
  onClose: () => void;
  /** Further fields. */
  children: JSX.Element;
}

/** What pulling and pushing share: a selection, progress that can be canceled, and how it ended. */
export function TransferDialog(props: TransferDialogProps) {
  const formId = createUniqueId();

  const status = () => {
    const { subject, rows } = props.transfer.progress() ?? {};
    return (
      [subject, rows !== undefined && plural(rows, 'sample')].filter(Boolean).join(': ') ||
      'Starting'
    );
  };

  function submit(event: SubmitEvent) {
    event.preventDefault();
    props.onStart();
  }

  return (
    <Dialog
      title={props.title}
      busy={props.transfer.loading()}
      onClose={props.onClose}
      footer={
        <>
          <Button onClick={() => (props.transfer.loading() ? props.onCancel() : props.onClose())}>
            {props.transfer.loading() ? 'Cancel' : 'Close'}
          </Button>
          <Button variant="primary" type="submit" form={formId} disabled={props.transfer.loading()}>
            {props.verb}
          </Button>
        </>
      }
    >
      <form id={formId} onSubmit={submit}>
        <fieldset class="stack transfer-form" disabled={props.transfer.loading()}>
          <TextField
            label="Selector"
            mono
            autofocus
            placeholder={EVERY_SERIES}
            value={props.form.selector}
            onInput={(selector) => props.onChange({ selector })}
          />
          <div class="row">
            <TextField
              class="grow"
              label={`From (${zoneName(Date.now())})`}
              value={props.form.from}
              onInput={(from) => props.onChange({ from })}
            />
            <TextField
              class="grow"
              label="To"
              value={props.form.to}
              onInput={(to) => props.onChange({ to })}
            />
          </div>
          {props.children}
        </fieldset>
      </form>
      <Show when={props.transfer.loading()}>
        <ProgressBar label={props.title} fraction={fractionDone(props.transfer.progress())} />
        <p class="small muted">{status()}</p>
      </Show>
      <Show when={props.transfer.error()}>
        {(error) => <Failure error={error()} title={props.failed} />}
      </Show>
      <Show when={!props.transfer.loading() && props.transfer.value()}>
        {(outcome) => (
          <Notice tone={outcome().tone} title={outcome().title} actions={outcome().actions}>
            <For each={outcome().details}>
              {(text) => (
                <p>
                  <Sentence text={text} />
                </p>
              )}
            </For>
          </Notice>
        )}
      </Show>
    </Dialog>
  );
}
